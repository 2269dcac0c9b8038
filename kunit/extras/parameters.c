// SPDX-License-Identifier: GPL-2.0-only

#include <linux/module.h>

#include "parameters.h"

static bool *find_parameter(struct auo_rig *rig, const char *name)
{
	struct module *driver = rig->pdev->dev.driver->owner;
	unsigned int i = 0;

	while (i < driver->num_kp && strcmp(driver->kp[i].name, name))
		i++;
	KUNIT_ASSERT_LT_MSG(rig->test, i, driver->num_kp, "there is no parameter %s", name);

	return driver->kp[i].arg;
}

bool auo_parameter(struct auo_rig *rig, const char *name)
{
	return *find_parameter(rig, name);
}

static void toggle(void *data)
{
	bool *parameter = data;

	*parameter = !*parameter;
}

void auo_set_parameter(struct auo_rig *rig, const char *name, bool value)
{
	bool *parameter = find_parameter(rig, name);

	if (*parameter == value)
		return;

	toggle(parameter);
	KUNIT_ASSERT_EQ(rig->test, kunit_add_action_or_reset(rig->test, toggle, parameter), 0);
}
