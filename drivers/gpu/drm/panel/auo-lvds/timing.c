// SPDX-License-Identifier: GPL-2.0-only

#include <linux/kernel.h>
#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "timing.h"

#define REASON_SIZE AUO_LVDS_TIMING_REASON_SIZE

/* Sums of device tree cells, so wider than they. */
static u64 htotal(const struct videomode *vm)
{
	return (u64)vm->hactive + vm->hfront_porch + vm->hsync_len + vm->hback_porch;
}

static u64 vtotal(const struct videomode *vm)
{
	return (u64)vm->vactive + vm->vfront_porch + vm->vsync_len + vm->vback_porch;
}

/* From the clock in whole kHz, as DRM will have it; rounded down, so 49.999 is not 50. */
u32 auo_lvds_centihertz(const struct videomode *vm)
{
	return div64_u64((u64)(vm->pixelclock / 1000) * 100000, htotal(vm) * vtotal(vm));
}

/* Where the datasheet sets no maximum, struct drm_display_mode does. */
static u32 max_total(const struct auo_lvds_range *range)
{
	return range->max ?: U16_MAX;
}

/* The least clock in kHz: stated, or implied by the least frame rate. */
static u32 min_clock(const struct auo_lvds_model *model)
{
	u32 implied = DIV_ROUND_UP(model->htotal.min * model->vtotal.min * model->min_hz, 1000);

	return model->clock.min ?: implied ?: 1;
}

static bool within(char *reason, const char *figure, u64 value, const char *unit, u32 min, u32 max)
{
	if (value >= min && value <= max)
		return true;

	snprintf(reason, REASON_SIZE, "%s %llu%s is %s %u, allowed %u-%u", figure, value, unit,
		 value < min ? "below" : "above", value < min ? min : max, min, max);

	return false;
}

bool auo_lvds_timing_is_legal(const struct auo_lvds_model *model, const struct videomode *vm,
			      char *reason)
{
	u32 clock = vm->pixelclock / 1000;
	u32 rate;

	if (!within(reason, "hactive", vm->hactive, "", model->hactive, model->hactive) ||
	    !within(reason, "vactive", vm->vactive, "", model->vactive, model->vactive) ||
	    !within(reason, "clock", clock, " kHz", min_clock(model), model->clock.max) ||
	    !within(reason, "htotal", htotal(vm), "", model->htotal.min,
		    max_total(&model->htotal)) ||
	    !within(reason, "vtotal", vtotal(vm), "", model->vtotal.min, max_total(&model->vtotal)))
		return false;

	rate = auo_lvds_centihertz(vm);
	if (htotal(vm) & 1)
		snprintf(reason, REASON_SIZE, "htotal %llu is odd, and two channels share it",
			 htotal(vm));
	else if (rate < model->min_hz * 100)
		snprintf(reason, REASON_SIZE, "frame rate %u.%02u Hz is below %u",
			 rate / 100, rate % 100, model->min_hz);
	else if (vm->flags & (DISPLAY_FLAGS_INTERLACED | DISPLAY_FLAGS_DOUBLESCAN |
			      DISPLAY_FLAGS_DOUBLECLK))
		strscpy(reason, "interlaced, doublescan and doubleclk are not allowed",
			REASON_SIZE);
	else
		return true;

	return false;
}

bool auo_lvds_timing_looks_halved(const struct auo_lvds_model *model, const struct videomode *vm)
{
	struct videomode doubled = *vm;
	char reason[REASON_SIZE];

	if (vm->hactive == model->hactive / 2U)
		return true;

	doubled.pixelclock = min(vm->pixelclock, ULONG_MAX / 2) * 2;

	return auo_lvds_timing_is_legal(model, &doubled, reason);
}

/*
 * Each channel carries half of every horizontal figure. With an even total,
 * none or two are odd; a pixel moves from the larger of those to the smaller.
 */
void auo_lvds_make_porches_even(struct videomode *vm)
{
	u32 *small = vm->hfront_porch & 1 ? &vm->hfront_porch : &vm->hsync_len;
	u32 *large = vm->hback_porch & 1 ? &vm->hback_porch : &vm->hsync_len;

	if (small == large)
		return;

	if (*small > *large)
		swap(small, large);
	++*small;
	--*large;
}

struct videomode auo_lvds_built_in_timing(const struct auo_lvds_model *model, unsigned int index)
{
	const struct auo_lvds_mode *mode = &model->modes[index];

	return (struct videomode) {
		.pixelclock = mode->clock * 1000,
		.hactive = model->hactive,
		.hfront_porch = mode->h[0],
		.hsync_len = mode->h[1],
		.hback_porch = mode->h[2],
		.vactive = model->vactive,
		.vfront_porch = mode->v[0],
		.vsync_len = mode->v[1],
		.vback_porch = mode->v[2],
		.flags = DISPLAY_FLAGS_HSYNC_LOW | DISPLAY_FLAGS_VSYNC_LOW,
	};
}

static struct timing_entry fixed(u32 value)
{
	return (struct timing_entry){ value, value, value };
}

/*
 * The datasheets limit the totals, not how the blanking is split. Spread them
 * over the parts so that the minima add up to the least total, and the maxima
 * to the greatest.
 */
static void spread_total(const struct auo_lvds_range *range, u32 total, u32 least_part,
			 struct timing_entry *front, struct timing_entry *sync,
			 struct timing_entry *back)
{
	struct timing_entry *parts[] = { back, front, sync };
	u32 spare = total - range->min;
	unsigned int i;

	back->max += max_total(range) - total;

	for (i = 0; i < ARRAY_SIZE(parts); i++) {
		u32 cut = min(spare, parts[i]->typ - least_part);

		parts[i]->min -= cut;
		spare -= cut;
	}
}

void auo_lvds_timing_ranges(const struct auo_lvds_model *model, struct display_timing *timing)
{
	struct videomode vm = auo_lvds_built_in_timing(model, 0);

	*timing = (struct display_timing) {
		.pixelclock = { min_clock(model) * 1000, vm.pixelclock, model->clock.max * 1000 },
		.hactive = fixed(vm.hactive),
		.hfront_porch = fixed(vm.hfront_porch),
		.hsync_len = fixed(vm.hsync_len),
		.hback_porch = fixed(vm.hback_porch),
		.vactive = fixed(vm.vactive),
		.vfront_porch = fixed(vm.vfront_porch),
		.vsync_len = fixed(vm.vsync_len),
		.vback_porch = fixed(vm.vback_porch),
		.flags = vm.flags | DISPLAY_FLAGS_DE_HIGH,
	};
	spread_total(&model->htotal, htotal(&vm), 2, &timing->hfront_porch, &timing->hsync_len,
		     &timing->hback_porch);
	spread_total(&model->vtotal, vtotal(&vm), 1, &timing->vfront_porch, &timing->vsync_len,
		     &timing->vback_porch);
}
