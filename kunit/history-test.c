// SPDX-License-Identifier: GPL-2.0-only
/*
 * Every history that the kernel can issue, breadth first, each on a fresh probe.
 * The cases hold whether or not enable waits for the backlight.
 */

#include <linux/delay.h>
#include <linux/module.h>

#include "fixture.h"
#ifdef AUO_LVDS_OUT_OF_TREE
#include "extras/bridge.h"
#endif

static unsigned int depth = 2;
module_param(depth, uint, 0444);
MODULE_PARM_DESC(depth, "Try every history of up to this many calls");

static bool exhaust;
module_param(exhaust, bool, 0444);
MODULE_PARM_DESC(exhaust, "Then extend each history that ends in a new state, until none does");

/* A case has 300 s of the guest's time, so the search is handed out in batches. */
#define BATCH		20
#define MAX_CALLS	23
#define MAX_WAITING	4096
#define MAX_STATES	2048

/* Two pauses end between a deferred light's PWM and its LED_EN. */
#define PAUSE_MS	80

enum call {
	PREPARE, ENABLE, DISABLE, UNPREPARE, ZERO, UP, SUSPEND, RESUME, SHUTDOWN, PAUSE, CALLS
};

enum origin { FROM_DARK, FROM_LIT, FROM_SPLASH, ORIGINS };

/* One letter a call, as a failure prints them. */
static const char letters[] = "PEDU0+SRX.";

struct history {
	u8 origin;
	char calls[MAX_CALLS];
};

/* What the kernel and the user have asked for. */
struct asked {
	bool prepared, enabled, suspended, shut_down, zero, splash;
	bool just_powered, just_disabled;
	bool vdd_withheld;	/* prepare has left VDD until the bridge starts */
	ktime_t resumed_at;
};

static const struct board {
	const char *name;
	int model;
	enum auo_backlight light;
	bool has_dsi_bridge;
} boards[] = {
	{ "own light", B173HW02, BOTH_PINS },
	{ "PWM alone", B173HW01, PWM_ALONE },
	{ "inverter", B170PW03, EXTERNAL },
#ifdef AUO_LVDS_OUT_OF_TREE
	{ "DSI bridge", B173HW01, BOTH_PINS, .has_dsi_bridge = true },
#endif
};

static struct {
	struct history waiting[MAX_WAITING];
	unsigned int done, queued, longest;
	u64 states[MAX_STATES];
	unsigned int state_count;
	bool stopped;
} search;

static bool can_issue(const struct asked *asked, enum call call)
{
	switch (call) {
	case PREPARE:
		return !asked->prepared;
	case ENABLE:
		return asked->prepared && !asked->enabled;
	case UNPREPARE:
		return asked->prepared && !asked->enabled;
	case DISABLE:
		return asked->enabled;
	case ZERO:
	case UP:
		return !asked->suspended;
	case SUSPEND:
		return IS_ENABLED(CONFIG_PM_SLEEP) && !asked->suspended && !asked->shut_down;
	case SHUTDOWN:
		return !asked->suspended && !asked->shut_down;
	case RESUME:
		return asked->suspended;
	default:
		return true;
	}
}

static bool wants_light(const struct asked *asked)
{
	return !asked->zero && !asked->suspended && !asked->shut_down &&
	       (asked->enabled || asked->splash);
}

static void describe_transmitter(struct auo_rig *rig, const struct board *board)
{
#ifdef AUO_LVDS_OUT_OF_TREE
	if (!board->has_dsi_bridge)
		return;

	if (!rig->bridge)
		auo_bridge_add(rig, "ti,sn65dsi84", "enable-gpios");
	auo_bridge_link(rig);
#endif
}

static void start_video(struct auo_rig *rig)
{
#ifdef AUO_LVDS_OUT_OF_TREE
	static const struct auo_write pll_enable = AUO_WRITE(0x0d, 1);

	if (rig->bridge)
		KUNIT_EXPECT_EQ(rig->test, auo_bridge_start(rig->bridge, &pll_enable), 0);
#endif
	auo_pin_set(&rig->pins, PIN_VIDEO, true);
}

static void issue(struct auo_rig *rig, struct asked *asked, enum call call)
{
	const struct board *board = rig->test->param_value;
	struct device *dev = &rig->pdev->dev;
	struct auo_pins *pins = &rig->pins;
	bool was_up = pins->level[PIN_VDD];

	/* VDD's windows hold only if the controller goes straight on, or VDD waits for it. */
	pins->loose_video = call == ENABLE ? !asked->just_powered && was_up : !asked->just_disabled;

	switch (call) {
	case PREPARE:
		drm_panel_prepare(rig->panel);
		auo_pin_set(pins, PIN_VIDEO, false);
		asked->prepared = true;
		asked->vdd_withheld = board->has_dsi_bridge && !was_up;
		break;
	case ENABLE:
		start_video(rig);
		drm_panel_enable(rig->panel);
		asked->enabled = true;
		break;
	case DISABLE:
		drm_panel_disable(rig->panel);
		auo_pin_set(pins, PIN_VIDEO, false);
		asked->enabled = false;
		break;
	case UNPREPARE:
		drm_panel_unprepare(rig->panel);
		KUNIT_EXPECT_TRUE(rig->test, auo_all_are_low(pins));
		asked->prepared = false;
		break;
	case ZERO:
	case UP:
		KUNIT_EXPECT_EQ(rig->test,
				backlight_device_set_brightness(rig->backlight, call == UP), 0);
		asked->zero = call == ZERO;
		break;
	case SUSPEND:
		KUNIT_EXPECT_EQ(rig->test, dev->driver->pm->suspend(dev), 0);
		asked->suspended = true;
		break;
	case RESUME:
		asked->resumed_at = ktime_get_boottime();
		KUNIT_EXPECT_EQ(rig->test, dev->driver->pm->resume(dev), 0);
		asked->suspended = false;
		break;
	case SHUTDOWN:
		to_platform_driver(dev->driver)->shutdown(rig->pdev);
		asked->shut_down = true;
		break;
	default:
		usleep_range(PAUSE_MS * USEC_PER_MSEC, PAUSE_MS * USEC_PER_MSEC);
	}

	/* The driver's own light does not come back on the bootloader's video. */
	if (call == PREPARE || call == SUSPEND || call == SHUTDOWN ||
	    (call == ZERO && pins->light != EXTERNAL))
		asked->splash = false;
	if (call == ENABLE || call == UNPREPARE || call == SUSPEND || call == SHUTDOWN)
		asked->vdd_withheld = false;
	asked->just_powered = call == PREPARE && !was_up;
	asked->just_disabled = call == DISABLE;

	KUNIT_EXPECT_FALSE(rig->test, auo_is_lit(pins) && !wants_light(asked));
}

/* In steps of 10 ms, up to where it no longer matters. */
static u64 add_age(u64 state, ktime_t since, u32 most_ms)
{
	u32 age_ms = min_t(s64, ktime_ms_delta(ktime_get_boottime(), since), most_ms);

	return state << 6 | age_ms / 10;
}

static u64 state_of(const struct auo_pins *pins, const struct asked *asked)
{
	static const u16 matters_ms[AUO_PINS][2] = {
		[PIN_VDD] = { 510, 0 },
		[PIN_VIDEO] = { 0, 210 },
		[PIN_VLED] = { 0, 20 },
		[PIN_PWM] = { 210, 20 },
		[PIN_LED_EN] = { 210, 0 },
	};
	u64 state = asked->prepared | asked->enabled << 1 | asked->suspended << 2 |
		    asked->shut_down << 3 | asked->zero << 4 | asked->splash << 5 |
		    asked->vdd_withheld << 6;
	unsigned int pin;

	for (pin = 0; pin < AUO_PINS; pin++)
		state = add_age(state << 1 | pins->level[pin],
				pins->level[pin] ? pins->rose[pin] : pins->fell[pin],
				matters_ms[pin][pins->level[pin]]);

	return add_age(state, asked->enabled ? asked->resumed_at : 0, 210);
}

static bool is_new(struct kunit *test, u64 state)
{
	unsigned int i;

	for (i = 0; i < search.state_count; i++)
		if (search.states[i] == state)
			return false;

	KUNIT_ASSERT_LT(test, search.state_count, MAX_STATES);
	search.states[search.state_count++] = state;

	return true;
}

static void extend(struct kunit *test, const struct history *history, const struct asked *asked)
{
	size_t length = strlen(history->calls);
	enum call call;

	KUNIT_ASSERT_LT(test, length + 1, MAX_CALLS);
	KUNIT_ASSERT_LT(test, search.queued - search.done + CALLS, MAX_WAITING);
	search.longest = length + 1;

	for (call = 0; call < CALLS; call++) {
		struct history *longer = &search.waiting[search.queued % MAX_WAITING];

		*longer = *history;
		longer->calls[length] = letters[call];
		if (can_issue(asked, call))
			search.queued++;
	}
}

static unsigned long splash_pins(const struct auo_pins *pins)
{
	unsigned long high = BIT(PIN_VDD) | BIT(PIN_VIDEO) | BIT(auo_backlight_pin(pins));

	if (pins->has_vled)
		high |= BIT(PIN_VLED) | BIT(PIN_PWM);

	return high;
}

static void play(struct auo_rig *rig, const struct board *board, const struct history *history)
{
	struct asked asked = { .splash = history->origin == FROM_SPLASH };
	struct auo_pins *pins = &rig->pins;
	const char *letter;

	pins->has_vled = board->light != EXTERNAL;
	auo_describe(rig, &auo_specs[board->model], NULL, board->light);
	describe_transmitter(rig, board);
	auo_fake_remove_pwm(&rig->fakes);
	auo_leave_on(rig, asked.splash ? splash_pins(pins) : 0);
	KUNIT_ASSERT_EQ(rig->test, auo_fake_add(&rig->fakes, FAKE_PWM), 0);
	auo_probe(rig);

	/* The bridge's driver resets it as it probes. */
	if (board->has_dsi_bridge) {
		auo_pin_set(pins, PIN_VIDEO, false);
		asked.splash = false;
	}

	if (history->origin == FROM_LIT) {
		issue(rig, &asked, PREPARE);
		issue(rig, &asked, ENABLE);
		msleep(250);
	}
	for (letter = history->calls; *letter; letter++)
		issue(rig, &asked, strchr(letters, *letter) - letters);

	if ((is_new(rig->test, state_of(pins, &asked)) && exhaust) ||
	    strlen(history->calls) < depth)
		extend(rig->test, history, &asked);

	/* Long enough for a deferred light. */
	msleep(250);
	KUNIT_EXPECT_EQ(rig->test, auo_is_lit(pins), wants_light(&asked));
	if (asked.prepared)
		KUNIT_EXPECT_EQ(rig->test, pins->level[PIN_VDD], !asked.vdd_withheld);
	auo_remove(rig);
}

static void every_history_is_legal(struct kunit *test)
{
	const struct board *board = test->param_value;
	unsigned int i;

	/* Until this batch is through: a case that skips or aborts does not come back. */
	search.stopped = true;
	auo_needs_virtual_clock(test, "it is a long search");
	/* Past the off time that counts from boot. */
	msleep(520);

	for (i = 0; i < BATCH && search.done < search.queued; i++) {
		struct history history = search.waiting[search.done++ % MAX_WAITING];

		play(test->priv, board, &history);
		KUNIT_ASSERT_NE_MSG(test, test->status, KUNIT_FAILURE, "from origin %u, after '%s'",
				    history.origin, history.calls);
	}
	search.stopped = false;

	if (search.done == search.queued)
		kunit_info(test, "%s: %u histories of up to %u calls, %u states\n", board->name,
			   search.done, search.longest, search.state_count);
}

static const void *batch_gen_params(struct kunit *test, const void *previous, char *description)
{
	const struct board *board = previous;

	if (!board || search.stopped || search.done == search.queued) {
		board = board ? board + 1 : boards;
		if (board == boards + ARRAY_SIZE(boards))
			return NULL;

		memset(&search, 0, sizeof(search));
		for (; search.queued < ORIGINS; search.queued++)
			search.waiting[search.queued].origin = search.queued;
	}
	snprintf(description, KUNIT_PARAM_DESC_SIZE, "%s, from %u", board->name, search.done);

	return board;
}

static struct kunit_case history_cases[] = {
	AUO_SLOW_PARAM(every_history_is_legal, batch_gen_params),
	{}
};

static struct kunit_suite history_suite = {
	.name = "auo-lvds-history",
	.init = auo_rig_init,
	.test_cases = history_cases,
};

kunit_test_suite(history_suite);
