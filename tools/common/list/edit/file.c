// SPDX-License-Identifier: GPL-2.0-only
#include <errno.h>
#include <fcntl.h>
#include <grp.h>
#include <libgen.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/xattr.h>
#include <unistd.h>

#include "common/list/formats/formats.h"
#include "file.h"

#define BESIDE_SIZE (PATH_MAX + 16)
#define NEW_FILE_MODE 0640
#define ACCESS_LIST "system.posix_acl_access"

static int refuse(struct problem *problem, const char *what)
{
	return problem_set(problem, 0, "%s: %s%s", what, strerror(errno),
			   errno == EACCES || errno == EPERM ? "; use sudo" :
							       "");
}

bool edit_file_resolve(const char *path, char real[PATH_MAX])
{
	char copy[PATH_MAX], folder[PATH_MAX];
	struct stat link;

	if (realpath(path, real))
		return true;
	/* A link that leads nowhere is not ours to replace. */
	if (errno != ENOENT || !lstat(path, &link))
		return false;
	snprintf(copy, sizeof(copy), "%s", path);
	if (!realpath(dirname(copy), folder))
		return false;
	snprintf(copy, sizeof(copy), "%s", path);
	errno = ENAMETOOLONG;
	return snprintf(real, PATH_MAX, "%s/%s", folder, basename(copy)) <
	       PATH_MAX;
}

/* A hidden file beside the list. */
static char *beside(char out[BESIDE_SIZE], const struct edit_file *file,
		    const char *suffix)
{
	const char *name = strrchr(file->path, '/') + 1;

	snprintf(out, BESIDE_SIZE, "%.*s.%s.%s", (int)(name - file->path),
		 file->path, name, suffix);
	return out;
}

/* So that the list's owner can wait for root. False if it stays ours. */
static bool share_lock(const struct edit_file *file)
{
	struct stat list, lock;

	return !stat(file->path, &list) && !fstat(file->lock_fd, &lock) &&
	       lock.st_nlink == 1 && !lock.st_size &&
	       !fchown(file->lock_fd, list.st_uid, -1);
}

/*
 * Not on the list itself: whoever may only read that could then hold up a
 * revocation. The holder removes the lock's file, so one that is gone is no lock.
 */
static int lock(struct edit_file *file, struct problem *problem)
{
	char path[BESIDE_SIZE];
	struct stat held, named;

	for (beside(path, file, "lock");;) {
		int fd = open(path,
			      O_WRONLY | O_CREAT | O_NOFOLLOW | O_NONBLOCK |
				      O_CLOEXEC,
			      0600);

		if (fd < 0)
			return refuse(problem, "cannot make a lock beside it");
		if (flock(fd, LOCK_EX) || fstat(fd, &held)) {
			refuse(problem, "cannot lock it");
			close(fd);
			return -1;
		}
		if (!lstat(path, &named) && named.st_ino == held.st_ino) {
			file->lock_fd = fd;
			share_lock(file);
			return 0;
		}
		close(fd);
	}
}

static int read_content(struct edit_file *file, struct problem *problem)
{
	char piece[64 * 1024];
	ssize_t got;

	if (fstat(file->fd, &file->status))
		return refuse(problem, "cannot read it");
	if (!S_ISREG(file->status.st_mode))
		return problem_set(problem, 0, "this is no regular file");
	if (file->status.st_nlink > 1)
		return problem_set(
			problem, 0,
			"the file has hard links, which would keep the old list; make them symbolic");
	if ((size_t)file->status.st_size > LIST_FILE_MAX)
		return problem_set(
			problem, 0,
			"the file is larger than the limit of %d MiB for edits",
			LIST_FILE_MAX_MIB);
	do
		got = read(file->fd, piece, sizeof(piece));
	while (got > 0 && buffer_add(&file->content, piece, got));
	return got ? refuse(problem, "cannot read it") : 0;
}

int edit_file_open(struct edit_file *file, const char *path,
		   struct problem *problem)
{
	*file = (struct edit_file){ .fd = -1, .lock_fd = -1 };
	if (!buffer_extend(&file->content, 0) ||
	    !edit_file_resolve(path, file->path))
		return refuse(problem, "cannot find it");
	if (lock(file, problem))
		return -1;
	/* For writing, as a list that is read-only is meant to stay. */
	file->fd = open(file->path, O_RDWR | O_NONBLOCK | O_NOCTTY | O_CLOEXEC);
	if (file->fd >= 0)
		return read_content(file, problem);
	return errno == ENOENT ? 0 : refuse(problem, "cannot change it");
}

/* Labels and the like may not be ours to set; an access list must come along. */
static int copy_attributes(int from, int to)
{
	static char names[XATTR_LIST_MAX], value[XATTR_SIZE_MAX];
	ssize_t size = flistxattr(from, names, sizeof(names));

	/* The one that the directory hands down. */
	fremovexattr(to, ACCESS_LIST);
	for (char *name = names; name - names < size;
	     name += strlen(name) + 1) {
		ssize_t len = fgetxattr(from, name, value, sizeof(value));

		if ((len < 0 || fsetxattr(to, name, value, len, 0)) &&
		    !strcmp(name, ACCESS_LIST))
			return -1;
	}
	return 0;
}

/* Those who may use the readers get the names. False if that cannot be. */
static bool share_new_file(int fd)
{
	const struct group *group = getgrnam("rfid");

	return group && !fchown(fd, -1, group->gr_gid);
}

/*
 * The file's time tells a clock that is behind, so it never goes back. It gains a
 * nanosecond, for whoever looks at it to see an edit.
 */
static int keep_later_time(const struct stat *old, int fd)
{
	struct timespec time = old->st_mtim;
	struct stat new;

	if (fstat(fd, &new))
		return -1;
	if (new.st_mtime > time.tv_sec ||
	    (new.st_mtime == time.tv_sec &&new.st_mtim.tv_nsec > time.tv_nsec))
		return 0;
	if (++time.tv_nsec == 1000000000)
		time = (struct timespec){ .tv_sec = time.tv_sec + 1 };
	return futimens(fd, (struct timespec[]){ old->st_atim, time });
}

static int fill(const struct edit_file *file, int fd,
		const struct buffer *content, struct problem *problem)
{
	const struct stat *old = &file->status;

	if (file->fd >= 0 && (fchown(fd, old->st_uid, old->st_gid) ||
			      copy_attributes(file->fd, fd)))
		return refuse(problem, "cannot keep its owner");
	if (file->fd < 0)
		share_new_file(fd);
	if (fchmod(fd, file->fd < 0 ? NEW_FILE_MODE : old->st_mode & ALLPERMS))
		return refuse(problem, "cannot keep its mode");
	for (size_t at = 0; at < content->len;) {
		ssize_t put = write(fd, (char *)content->bytes + at,
				    content->len - at);

		if (put < 0)
			return refuse(problem, "cannot write it");
		at += put;
	}
	if (file->fd >= 0 && keep_later_time(old, fd))
		return refuse(problem, "cannot keep its time");
	return fsync(fd) ? refuse(problem, "cannot write it") : 0;
}

/* A text editor knows nothing of the lock. */
static int check_untouched(const struct edit_file *file,
			   struct problem *problem)
{
	const struct stat *old = &file->status;
	struct stat now = { 0 };

	stat(file->path, &now);
	if (now.st_ino == old->st_ino && now.st_size == old->st_size &&
	    now.st_mtim.tv_sec == old->st_mtim.tv_sec &&
	    now.st_mtim.tv_nsec == old->st_mtim.tv_nsec)
		return 0;
	return problem_set(problem, 0,
			   "another program has just changed it; try again");
}

/* So that a power cut cannot bring the old list back. */
static void sync_folder(const struct edit_file *file)
{
	char copy[PATH_MAX];
	int fd = open(dirname(strcpy(copy, file->path)), O_RDONLY | O_CLOEXEC);

	if (fd >= 0) {
		fsync(fd);
		close(fd);
	}
}

int edit_file_replace(struct edit_file *file, const struct buffer *content,
		      struct problem *problem)
{
	char path[BESIDE_SIZE];
	int fd, result;

	/* An editor that was killed may have left it. */
	unlink(beside(path, file, "new"));
	fd = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600);
	if (fd < 0)
		return refuse(problem, "cannot write beside it");
	result = fill(file, fd, content, problem) ?:
			 check_untouched(file, problem);
	close(fd);
	if (!result && rename(path, file->path))
		result = refuse(problem, "cannot replace it");
	if (result)
		unlink(path);
	else
		sync_folder(file);
	return result;
}

void edit_file_close(struct edit_file *file)
{
	char path[BESIDE_SIZE];

	if (file->fd >= 0)
		close(file->fd);
	if (file->lock_fd >= 0) {
		unlink(beside(path, file, "lock"));
		close(file->lock_fd);
	}
	free(file->content.bytes);
}
