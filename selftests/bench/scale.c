// SPDX-License-Identifier: GPL-2.0-only
/* The driver against itself: more readers, listeners, tags and ids, and none. */
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "support/bench.h"

#define READERS_MAX 64
#define LISTENERS_MAX 40
#define DECISIONS 1000
#define DECIDED_TAGS 10
#define IDLE_MS 5000
#define READER_PRIORITY 90

struct load {
	const char *name;
	size_t readers;
	size_t listeners;
	u32 tags;
	u32 frames; /* from each reader */
};

/* Unlike free memory, these do not move with the page allocator's caches. */
static long kernel_bytes(void)
{
	return kernel_memory_kib() * 1024;
}

static void stream(struct rig *const *rigs, const struct load *load, u32 frames)
{
	u64 start_ns = now_ns();
	u8 report[REPORT_SIZE];
	size_t reader;
	u32 i;

	for (i = 0; i < frames; i++) {
		make_report(i % load->tags, report);
		sleep_until(start_ns + i * REPORT_NS);
		for (reader = 0; reader < load->readers; reader++)
			write_all(rigs[reader]->far_end, report,
				  sizeof(report));
	}
}

static void cost_of(const struct load *load)
{
	u64 frames = (u64)load->frames * load->readers, cpu_ns;
	struct tally *tally = tally_new(false);
	pid_t programs[LISTENERS_MAX];
	struct rig *rigs[READERS_MAX];
	size_t i;

	for (i = 0; i < load->readers; i++) {
		rigs[i] = start_line(WAY_NODE);
		set(rigs[i], "depart_ms", "60000");
	}
	for (i = 0; i < load->listeners; i++)
		programs[i] = start_listener(WAY_NODE, rigs, load->readers,
					     READS, tally);

	cpu_ns = others_cpu_ns();
	stream(rigs, load, load->frames);
	AWAIT(tally->events + tally->lost == frames * load->listeners);
	cpu_ns = others_cpu_ns() - cpu_ns;
	result(load->name, "frame", (double)cpu_ns / frames);
	result(load->name, "lost", tally->lost);

	for (i = 0; i < load->listeners; i++)
		kill_child(programs[i]);
	for (i = 0; i < load->readers; i++)
		rig_free(rigs[i]);
	tally_free(tally);
}

/* Over many readers, as slab accounts move in pages. */
static void memory_of_tags(const char *name, u32 tags)
{
	struct rig *rigs[READERS_MAX];
	u8 report[REPORT_SIZE];
	long bytes;
	size_t i;
	u32 tag;

	for (i = 0; i < READERS_MAX; i++) {
		rigs[i] = start_line(WAY_NODE);
		set(rigs[i], "depart_ms", "600000");
	}
	bytes = kernel_bytes();
	for (tag = 0; tag < tags; tag++) {
		make_report(tag, report);
		for (i = 0; i < READERS_MAX; i++)
			write_all(rigs[i]->far_end, report, sizeof(report));
		sleep_ms(1);
	}
	for (i = 0; i < READERS_MAX; i++)
		AWAIT(get_number(rigs[i], "present") == tags);
	result(name, "tag_bytes",
	       (double)(kernel_bytes() - bytes) / tags / READERS_MAX);
	for (i = 0; i < READERS_MAX; i++)
		rig_free(rigs[i]);
}

/* The driver's own share, from its timestamp to the relay's frame. */
static u64 time_decisions(struct rig *rig, u32 listed)
{
	struct node *node = node_open(rig, GATES);
	u8 report[REPORT_SIZE];
	u64 ns[DECISIONS];
	u32 i;

	set(rig, "depart_ms", "1");
	set(rig, "gate_mode", "allow");
	for (i = 0; i < DECISIONS; i++) {
		const union record *record;

		make_report(i * 7919 % listed, report);
		sleep_until(now_ns() + REPORT_NS);
		write_all(rig->far_end, report, sizeof(report));
		acknowledge_relay(rig);
		record = next_of(node, RFID_RECORD_GATE);
		ns[i] = record->gate.gate.decided_ns - record->header.time_ns;
	}
	node_close(node);
	return percentile(ns, DECISIONS, 50);
}

static void cost_of_list(const char *name, u32 listed,
			 void (*load)(const struct rig *rig, u32 count))
{
	struct rig *rig = start_line(WAY_NODE);
	long bytes = kernel_bytes();
	u64 start_ns = now_ns();

	load(rig, listed);
	result(name, "load", (double)(now_ns() - start_ns) / listed);
	result(name, "id_bytes", (double)(kernel_bytes() - bytes) / listed);
	result(name, "decision", time_decisions(rig, listed));
	rig_free(rig);
}

static void count_line(const char *line, void *context)
{
	unsigned int *count = context;

	++*count;
}

static void count_work(const char *name)
{
	unsigned int count = 0;

	tracing("trace", "");
	tracing("tracing_on", "1");
	sleep_ms(IDLE_MS);
	tracing("tracing_on", "0");
	tracing_read(count_line, &count);
	result(name, "work", count);
}

/* Each timer of the driver ends in its workqueue. The scan is the control. */
static void cost_of_idling(void)
{
	struct rig *rig = start_line(WAY_NODE);
	u8 report[REPORT_SIZE];

	start_gate(rig, DECIDED_TAGS);
	make_report(0, report);
	write_all(rig->far_end, report, sizeof(report));
	acknowledge_relay(rig);
	AWAIT(counter(rig, "departures") == 1);
	sleep_ms(100);

	tracing("events/workqueue/workqueue_queue_work/filter",
		"workqueue == \"rfid\"");
	tracing("events/workqueue/workqueue_queue_work/enable", "1");
	count_work("idle");
	set(rig, "scan", "1");
	count_work("scanning");
	tracing("events/workqueue/workqueue_queue_work/enable", "0");
	rig_free(rig);
}

int main(void)
{
	static const struct load loads[] = {
		{ "usual", 1, 4, USUAL_TAGS, 4000 },
		{ "readers", READERS_MAX, 4, USUAL_TAGS, 1000 },
		{ "listeners", 1, LISTENERS_MAX, USUAL_TAGS, 1000 },
		{ "tags", 1, 4, 10 * USUAL_TAGS, 4000 },
	};
	size_t i;

	set_fifo(0, READER_PRIORITY);
	memory_of_tags("usual", USUAL_TAGS);
	memory_of_tags("tags", 10 * USUAL_TAGS);
	for (i = 0; i < sizeof(loads) / sizeof(*loads); i++)
		cost_of(&loads[i]);
	cost_of_list("ten", DECIDED_TAGS, load_epcs);
	cost_of_list("tenth", RFID_LIST_IDS_MAX / 10, load_epcs);
	cost_of_list("full", RFID_LIST_IDS_MAX, load_epcs);
	cost_of_list("ruled", RFID_LIST_IDS_MAX, load_ruled_epcs);
	cost_of_idling();
	return 0;
}
