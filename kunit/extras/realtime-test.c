// SPDX-License-Identifier: GPL-2.0-only
/* realtime_modeset: the caller is raised while a maximum runs. */

#include <linux/delay.h>
#include <linux/sched.h>
#include <linux/sched/signal.h>
#include <linux/workqueue.h>

#include <uapi/linux/sched/types.h>

#include "parameters.h"

#define OWN_SLACK_NS 12345

static const struct sched_attr own = { .sched_policy = SCHED_BATCH, .sched_nice = 7 };

static void become(struct kunit *test, const struct sched_attr *attr)
{
	KUNIT_ASSERT_EQ(test, sched_setattr_nocheck(current, attr), 0);
}

static void expect_task_is(struct kunit *test, const struct sched_attr *attr)
{
	KUNIT_EXPECT_EQ(test, current->policy, attr->sched_policy);
	KUNIT_EXPECT_EQ(test, current->rt_priority, attr->sched_priority);
	KUNIT_EXPECT_EQ(test, task_nice(current), attr->sched_nice);
	KUNIT_EXPECT_EQ(test, !!current->sched_reset_on_fork, !!attr->sched_flags);
}

static void expect_raised(struct kunit *test)
{
	const struct sched_attr raised = {
		.sched_policy = SCHED_FIFO,
		.sched_priority = 1,
		.sched_nice = own.sched_nice,
		.sched_flags = SCHED_FLAG_RESET_ON_FORK,
	};

	expect_task_is(test, &raised);
}

static void expect_lowered(struct kunit *test)
{
	expect_task_is(test, &own);
	KUNIT_EXPECT_EQ(test, current->timer_slack_ns, OWN_SLACK_NS);
}

/* Each case has a thread of its own, so its policy need not be put back. */
static struct auo_rig *probe_panel(struct kunit *test)
{
	struct auo_rig *rig = test->priv;

	auo_needs_virtual_clock(test, "it races a time limit");
	auo_describe(rig, &auo_specs[B173HW02], NULL, BOTH_PINS);
	auo_probe(rig);
	auo_set_parameter(rig, "realtime_modeset", true);
	become(test, &own);
	current->timer_slack_ns = OWN_SLACK_NS;

	return rig;
}

static void it_is_raised_in_both_windows(struct kunit *test)
{
	struct auo_rig *rig = probe_panel(test);

	drm_panel_prepare(rig->panel);
	expect_raised(test);
	auo_pin_set(&rig->pins, PIN_VIDEO, true);
	drm_panel_enable(rig->panel);
	expect_lowered(test);

	drm_panel_disable(rig->panel);
	expect_raised(test);
	auo_pin_set(&rig->pins, PIN_VIDEO, false);
	drm_panel_unprepare(rig->panel);
	expect_lowered(test);
}

static void it_is_lowered_when_no_hook_follows(struct kunit *test)
{
	struct auo_rig *rig = probe_panel(test);

	drm_panel_prepare(rig->panel);
	usleep_range(95000, 95100);
	expect_raised(test);
	usleep_range(15000, 15100);
	expect_lowered(test);
}

static void it_is_lowered_on_every_path(struct kunit *test)
{
	struct auo_rig *rig = probe_panel(test);

	rig->fakes.failing_on = BIT(PIN_VDD);
	drm_panel_prepare(rig->panel);
	expect_lowered(test);
	rig->fakes.failing_on = 0;

	drm_panel_prepare(rig->panel);
	drm_panel_unprepare(rig->panel);
	expect_lowered(test);

	drm_panel_prepare(rig->panel);
	expect_raised(test);
	auo_remove(rig);
	expect_lowered(test);
}

struct other_task {
	struct work_struct work;
	struct drm_panel *panel;
};

static void enable_elsewhere(struct work_struct *work)
{
	drm_panel_enable(container_of(work, struct other_task, work)->panel);
}

static void it_is_lowered_when_another_task_enables(struct kunit *test)
{
	struct auo_rig *rig = probe_panel(test);
	struct other_task other = { .panel = rig->panel };

	drm_panel_prepare(rig->panel);
	auo_pin_set(&rig->pins, PIN_VIDEO, true);

	INIT_WORK_ONSTACK(&other.work, enable_elsewhere);
	schedule_work(&other.work);
	msleep(20);
	expect_lowered(test);
	flush_work(&other.work);
	destroy_work_on_stack(&other.work);
}

static void what_was_set_meanwhile_stays(struct kunit *test)
{
	const struct sched_attr idle = { .sched_policy = SCHED_IDLE, .sched_nice = own.sched_nice };
	const struct sched_attr nicer = { .sched_policy = own.sched_policy, .sched_nice = 12 };
	struct auo_rig *rig = probe_panel(test);

	drm_panel_prepare(rig->panel);
	become(test, &idle);
	drm_panel_unprepare(rig->panel);
	expect_task_is(test, &idle);

	become(test, &own);
	drm_panel_prepare(rig->panel);
	set_user_nice(current, nicer.sched_nice);
	drm_panel_unprepare(rig->panel);
	expect_task_is(test, &nicer);
}

static void a_real_time_task_is_left_alone(struct kunit *test)
{
	/* The first is what the driver itself would set. */
	const struct sched_attr policies[] = {
		{
			.sched_policy = SCHED_FIFO,
			.sched_priority = 1,
			.sched_nice = own.sched_nice,
			.sched_flags = SCHED_FLAG_RESET_ON_FORK,
		},
		{ .sched_policy = SCHED_RR, .sched_priority = 50, .sched_nice = own.sched_nice },
	};
	struct auo_rig *rig = probe_panel(test);
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(policies); i++) {
		become(test, &policies[i]);
		drm_panel_prepare(rig->panel);
		expect_task_is(test, &policies[i]);
		drm_panel_unprepare(rig->panel);
		expect_task_is(test, &policies[i]);
	}
}

static void a_task_that_may_not_be_real_time_is_left_alone(struct kunit *test)
{
	struct rlimit *limit = &current->signal->rlim[RLIMIT_RTTIME];
	struct auo_rig *rig = probe_panel(test);

	limit->rlim_cur = 100000;
	drm_panel_prepare(rig->panel);
	expect_lowered(test);
	drm_panel_unprepare(rig->panel);

	/* What RealtimeKit demands of a compositor. */
	limit->rlim_cur = 200000;
	drm_panel_prepare(rig->panel);
	expect_raised(test);
}

static void nothing_is_raised_on_request(struct kunit *test)
{
	struct auo_rig *rig = probe_panel(test);

	auo_set_parameter(rig, "realtime_modeset", false);
	drm_panel_prepare(rig->panel);
	expect_lowered(test);
	auo_pin_set(&rig->pins, PIN_VIDEO, true);
	drm_panel_enable(rig->panel);
	drm_panel_disable(rig->panel);
	expect_lowered(test);
}

static struct kunit_case realtime_cases[] = {
	KUNIT_CASE_SLOW(it_is_raised_in_both_windows),
	KUNIT_CASE_SLOW(it_is_lowered_when_no_hook_follows),
	KUNIT_CASE_SLOW(it_is_lowered_on_every_path),
	KUNIT_CASE_SLOW(it_is_lowered_when_another_task_enables),
	KUNIT_CASE_SLOW(what_was_set_meanwhile_stays),
	KUNIT_CASE_SLOW(a_real_time_task_is_left_alone),
	KUNIT_CASE_SLOW(a_task_that_may_not_be_real_time_is_left_alone),
	KUNIT_CASE_SLOW(nothing_is_raised_on_request),
	{}
};

static struct kunit_suite realtime_suite = {
	.name = "auo-lvds-realtime",
	.init = auo_rig_init,
	.test_cases = realtime_cases,
};

kunit_test_suite(realtime_suite);
