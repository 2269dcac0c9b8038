// SPDX-License-Identifier: GPL-2.0-only

#include <linux/slab.h>

#include "nodes.h"

struct device_node *auo_nodes_add(struct auo_nodes *set, struct device_node *parent,
				  const char *name)
{
	struct device_node *root = of_find_node_by_path("/");
	struct device_node *np;

	if (!root)
		kunit_skip(set->test, "there is no device tree");

	KUNIT_ASSERT_LT(set->test, set->count, ARRAY_SIZE(set->nodes));
	if (!set->count)
		of_changeset_init(&set->changes);

	np = of_changeset_create_node(&set->changes, parent ?: root, name);
	of_node_put(root);
	KUNIT_ASSERT_NOT_NULL(set->test, np);
	set->nodes[set->count++] = np;

	/*
	 * We make the devices ourselves, and fw_devlink must not wait for any. The
	 * fakes share one node, which it may take for a device that has no driver.
	 */
	of_node_set_flag(np, OF_POPULATED);
	fwnode_dev_initialized(of_fwnode_handle(np), true);
	fwnode_set_flag(of_fwnode_handle(np), FWNODE_FLAG_LINKS_ADDED);

	return np;
}

static void *add_property(struct auo_nodes *set, struct device_node *np,
			  const char *name, size_t length)
{
	struct property *property = kzalloc(sizeof(*property), GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(set->test, property);
	property->name = kstrdup(name, GFP_KERNEL);
	property->value = kzalloc(length + 1, GFP_KERNEL);
	property->length = length;
	KUNIT_ASSERT_TRUE(set->test, property->name && property->value);
	KUNIT_ASSERT_EQ(set->test, of_changeset_update_property(&set->changes, np, property), 0);

	return property->value;
}

void auo_nodes_set_cells(struct auo_nodes *set, struct device_node *np, const char *name,
			 const u32 *cells, size_t count)
{
	__be32 *value = add_property(set, np, name, count * sizeof(*value));

	while (count--)
		value[count] = cpu_to_be32(cells[count]);
}

void auo_nodes_set_string(struct auo_nodes *set, struct device_node *np, const char *name,
			  const char *value)
{
	size_t size = strlen(value) + 1;

	memcpy(add_property(set, np, name, size), value, size);
}

void auo_nodes_apply(struct auo_nodes *set)
{
	if (!set->applied)
		KUNIT_ASSERT_EQ(set->test, of_changeset_apply(&set->changes), 0);
	set->applied = true;
}

void auo_nodes_drop(void *data)
{
	struct auo_nodes *set = data;

	if (set->applied)
		of_changeset_revert(&set->changes);
	if (set->count)
		of_changeset_destroy(&set->changes);
	while (set->count)
		of_node_put(set->nodes[--set->count]);
	set->applied = false;
}
