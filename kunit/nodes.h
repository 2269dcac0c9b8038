/* SPDX-License-Identifier: GPL-2.0-only */
/* Device tree nodes that are made at run time. */

#ifndef AUO_TEST_NODES_H
#define AUO_TEST_NODES_H

#include <linux/of.h>

#include <kunit/test.h>

struct auo_nodes {
	struct kunit *test;
	struct of_changeset changes;
	struct device_node *nodes[5];
	unsigned int count;
	bool applied;
};

struct device_node *auo_nodes_add(struct auo_nodes *set, struct device_node *parent,
				  const char *name);
void auo_nodes_set_cells(struct auo_nodes *set, struct device_node *np, const char *name,
			 const u32 *cells, size_t count);
void auo_nodes_set_string(struct auo_nodes *set, struct device_node *np, const char *name,
			  const char *value);
void auo_nodes_apply(struct auo_nodes *set);
void auo_nodes_drop(void *set);

#endif
