// SPDX-License-Identifier: GPL-2.0-only
/* Which timings are legal, and the connector's list of them. */

#include <linux/device.h>
#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/of.h>

#include <drm/drm_edid.h>

#include <video/display_timing.h>
#include <video/of_display_timing.h>

#include "panel-auo-lvds.h"

#define PER_CHANNEL_HINT " (the datasheet counts per channel: double the clock and all widths)"
#define REASON_SIZE 160

/* Below this a frame rate is probably a mistake, even where it is legal. */
#define USUAL_MIN_HZ 50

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
static u32 centihertz(const struct videomode *vm)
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

static bool is_legal(const struct auo_lvds_model *model, const struct videomode *vm, char *reason)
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

	rate = centihertz(vm);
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

static bool looks_halved(const struct auo_lvds_model *model, const struct videomode *vm)
{
	struct videomode doubled = *vm;
	char reason[REASON_SIZE];

	if (vm->hactive == model->hactive / 2U)
		return true;

	doubled.pixelclock = min(vm->pixelclock, ULONG_MAX / 2) * 2;

	return is_legal(model, &doubled, reason);
}

/*
 * Each channel carries half of every horizontal figure. With an even total,
 * none or two are odd; a pixel moves from the larger of those to the smaller.
 */
static void make_porches_even(struct videomode *vm)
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

/* An illegal panel-timing costs an error, not the picture. */
void auo_lvds_read_override(struct auo_lvds *auo)
{
	const struct auo_lvds_model *model = auo->model;
	struct display_timing timing;
	char reason[REASON_SIZE];
	struct videomode vm;
	int ret;

	ret = of_get_display_timing(auo->dev->of_node, "panel-timing", &timing);
	if (ret) {
		if (ret != -ENOENT)
			dev_err(auo->dev,
				"panel-timing: expected a clock, sizes, porches and syncs of 1 or 3 cells; ignored\n");
		return;
	}

	videomode_from_timing(&timing, &vm);
	if (!is_legal(model, &vm, reason)) {
		dev_err(auo->dev, "panel-timing: %s%s; ignored on this %s\n", reason,
			looks_halved(model, &vm) ? PER_CHANNEL_HINT : "", model->name);
		return;
	}

	if (centihertz(&vm) < USUAL_MIN_HZ * 100)
		dev_warn(auo->dev, "panel-timing: frame rate %u.%02u Hz is below %u%s\n",
			 centihertz(&vm) / 100, centihertz(&vm) % 100, USUAL_MIN_HZ,
			 PER_CHANNEL_HINT);
	if (vm.flags & DISPLAY_FLAGS_DE_LOW)
		dev_warn(auo->dev, "panel-timing: de-active is 0, but DE stays active high\n");

	vm.flags &= ~DISPLAY_FLAGS_DE_LOW;
	make_porches_even(&vm);
	auo->override = vm;
}

static void built_in_videomode(const struct auo_lvds_model *model, unsigned int index,
			       struct videomode *vm)
{
	const struct auo_lvds_mode *mode = &model->modes[index];

	*vm = (struct videomode) {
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

/* Append a legal timing that @modes lacks. The first one is the preferred one. */
static void offer(const struct auo_lvds_model *model, struct drm_device *drm,
		  struct list_head *modes, struct videomode *vm)
{
	struct drm_display_mode *mode, *other;
	char reason[REASON_SIZE];

	if (!is_legal(model, vm, reason))
		return;

	mode = drm_mode_create(drm);
	if (!mode)
		return;

	make_porches_even(vm);
	drm_display_mode_from_videomode(vm, mode);

	/* The panels ignore the syncs, so a polarity does not make another mode. */
	list_for_each_entry(other, modes, head) {
		if (drm_mode_match(mode, other, DRM_MODE_MATCH_TIMINGS | DRM_MODE_MATCH_CLOCK)) {
			drm_mode_destroy(drm, mode);
			return;
		}
	}

	mode->type = DRM_MODE_TYPE_DRIVER | (list_empty(modes) ? DRM_MODE_TYPE_PREFERRED : 0);
	mode->width_mm = model->width_mm;
	mode->height_mm = model->height_mm;
	list_add_tail(&mode->head, modes);
}

/* DRM parses an EDID only onto a connector, so its modes are taken off again. */
static void parse_edid(struct auo_lvds *auo, struct drm_connector *connector,
		       struct list_head *parsed)
{
	LIST_HEAD(earlier);

	list_splice_init(&connector->probed_modes, &earlier);
	drm_edid_connector_update(connector, auo->edid);
	drm_edid_connector_add_modes(connector);
	list_splice_init(&connector->probed_modes, parsed);
	list_splice(&earlier, &connector->probed_modes);
}

int auo_lvds_add_modes(struct auo_lvds *auo, struct drm_connector *connector)
{
	const struct auo_lvds_model *model = auo->model;
	struct videomode vm = auo->override;
	bool overridden = vm.pixelclock;
	struct drm_display_mode *mode, *next;
	unsigned int i, count = 0;
	LIST_HEAD(parsed);
	LIST_HEAD(modes);

	if (overridden)
		offer(model, connector->dev, &modes, &vm);

	if (auo->edid)
		parse_edid(auo, connector, &parsed);

	list_for_each_entry_safe(mode, next, &parsed, head) {
		drm_display_mode_to_videomode(mode, &vm);
		if (!overridden)
			offer(model, connector->dev, &modes, &vm);
		drm_mode_destroy(connector->dev, mode);
	}

	for (i = 0; !overridden && i < ARRAY_SIZE(model->modes); i++) {
		built_in_videomode(model, i, &vm);
		offer(model, connector->dev, &modes, &vm);
	}

	list_for_each_entry_safe(mode, next, &modes, head) {
		list_del(&mode->head);
		drm_mode_probed_add(connector, mode);
		count++;
	}

	return count;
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

void auo_lvds_fill_timing(const struct auo_lvds_model *model, struct display_timing *timing)
{
	struct videomode vm;

	built_in_videomode(model, 0, &vm);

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
