/* SPDX-License-Identifier: GPL-2.0-only */
/* As much of the kernel's two kinds of list as the engine uses. */
#ifndef SIM_BASE_LISTS_H
#define SIM_BASE_LISTS_H

struct list_head {
	struct list_head *after, *before;
};

static inline void list_join(struct list_head *first, struct list_head *second)
{
	first->after = second;
	second->before = first;
}

static inline void list_add(struct list_head *node, struct list_head *place)
{
	list_join(node, place->after);
	list_join(place, node);
}

/* A node that is used after this faults at once. */
static inline void list_del(struct list_head *node)
{
	list_join(node->before, node->after);
	*node = (struct list_head){};
}

#define INIT_LIST_HEAD(head) list_join(head, head)
#define list_empty(head) ((head)->after == (head))
#define list_add_tail(node, head) list_add(node, (head)->before)
#define list_del_init(node) (list_del(node), INIT_LIST_HEAD(node))
#define list_move(node, head) (list_del(node), list_add(node, head))
#define list_move_tail(node, head) (list_del(node), list_add_tail(node, head))

/* What holds @node, or NULL if that is @end. */
#define HOLDER(node, end, type, member) \
	((node) == (end) ? NULL : container_of(node, type, member))

#define list_first_entry(head, type, member) \
	container_of((head)->after, type, member)
#define list_first_entry_or_null(head, type, member) \
	HOLDER((head)->after, head, type, member)
#define list_for_each_entry(at, head, member)                           \
	for (at = HOLDER((head)->after, head, typeof(*at), member); at; \
	     at = HOLDER(at->member.after, head, typeof(*at), member))
#define list_for_each_entry_safe(at, next, head, member)                  \
	for (at = HOLDER((head)->after, head, typeof(*at), member);       \
	     at &&                                                        \
	     (next = HOLDER(at->member.after, head, typeof(*at), member), \
	     true);                                                       \
	     at = next)

struct hlist_node {
	struct hlist_node *after, **mention;
};

struct hlist_head {
	struct hlist_node *start;
};

static inline void hlist_place(struct hlist_node **place,
			       struct hlist_node *node)
{
	*place = node;
	if (node)
		node->mention = place;
}

static inline void hlist_add_head(struct hlist_node *node,
				  struct hlist_head *head)
{
	hlist_place(&node->after, head->start);
	hlist_place(&head->start, node);
}

#define hlist_del(node) hlist_place((node)->mention, (node)->after)
#define hlist_for_each_entry(at, head, member)                          \
	for (at = HOLDER((head)->start, NULL, typeof(*at), member); at; \
	     at = HOLDER(at->member.after, NULL, typeof(*at), member))

#endif
