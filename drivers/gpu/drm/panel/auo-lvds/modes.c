// SPDX-License-Identifier: GPL-2.0-only

#include <linux/device.h>
#include <linux/export.h>
#include <linux/math64.h>
#include <linux/media-bus-format.h>
#include <linux/minmax.h>
#include <linux/of.h>
#include <linux/string.h>

#include <drm/drm_connector.h>
#include <drm/drm_edid.h>
#include <drm/drm_modes.h>

#include <kunit/visibility.h>

#include <video/of_display_timing.h>

#include "modes.h"

#define AUO_LVDS_PER_CHANNEL_HINT \
	" (the datasheet counts per channel: double the clock and all widths)"

/* Below this, the clock of a model with no least frame rate is probably that of one channel. */
#define AUO_LVDS_USUAL_MIN_HZ 50

/* The totals are 64 bits wide, as a device tree's cells may add up to more than 32. */
static u64 auo_lvds_htotal(const struct videomode *vm)
{
	return (u64)vm->hactive + vm->hfront_porch + vm->hsync_len + vm->hback_porch;
}

static u64 auo_lvds_vtotal(const struct videomode *vm)
{
	return (u64)vm->vactive + vm->vfront_porch + vm->vsync_len + vm->vback_porch;
}

/* The frame rate, from the clock in whole kHz as DRM will have it. 49.999 Hz gives 4999. */
static u64 auo_lvds_centihertz(const struct videomode *vm)
{
	u64 clock_khz = vm->pixelclock / 1000;

	return div64_u64(clock_khz * 100000, auo_lvds_htotal(vm) * auo_lvds_vtotal(vm));
}

/* Where the datasheet sets no maximum, the fields of struct drm_display_mode do. */
static u32 auo_lvds_max_total(const struct auo_lvds_range *range)
{
	return min_not_zero(range->max, (u32)U16_MAX);
}

/* And for the clock, those of struct display_timing. */
static u32 auo_lvds_max_clock_khz(const struct auo_lvds_model *model)
{
	return min_not_zero(model->clock_khz.max, U32_MAX / 1000);
}

/* Where the datasheet sets no least clock, its least frame rate may imply one. */
static u32 auo_lvds_min_clock_khz(const struct auo_lvds_model *model)
{
	u64 pixels = (u64)model->htotal.min * model->vtotal.min;
	u64 hz = min_t(u64, pixels, U32_MAX) * model->frame_rate_hz.min;

	if (model->clock_khz.min)
		return model->clock_khz.min;

	return clamp_t(u64, DIV_ROUND_UP_ULL(hz, 1000), 1, U32_MAX);
}

static bool auo_lvds_figure_is_legal(const char *figure, u64 value, const char *unit, u32 min,
				     u32 max, char *reason)
{
	bool too_low = value < min;

	if (value >= min && value <= max)
		return true;

	snprintf(reason, AUO_LVDS_TIMING_REASON_SIZE, "%s %llu%s is %s %u, allowed %u-%u", figure,
		 value, unit, too_low ? "below" : "above", too_low ? min : max, min, max);

	return false;
}

static bool auo_lvds_frame_rate_is_legal(const struct auo_lvds_range *range,
					 const struct videomode *vm, char *reason)
{
	u64 pixels = auo_lvds_htotal(vm) * auo_lvds_vtotal(vm);
	u64 hz = rounddown(vm->pixelclock, 1000);
	bool too_low = hz < pixels * range->min;
	bool too_high = range->max && hz > pixels * range->max;
	u32 fraction;
	u64 rate;

	if (!too_low && !too_high)
		return true;

	/* Round away from the limit, so that the figure shows the breach. */
	rate = too_low ? auo_lvds_centihertz(vm) : DIV64_U64_ROUND_UP(hz * 100, pixels);
	rate = div_u64_rem(rate, 100, &fraction);
	snprintf(reason, AUO_LVDS_TIMING_REASON_SIZE, "frame rate %llu.%02u Hz is %s %u", rate,
		 fraction, too_low ? "below" : "above", too_low ? range->min : range->max);

	return false;
}

bool auo_lvds_timing_is_legal(const struct auo_lvds_model *model, const struct videomode *vm,
			      char *reason)
{
	u64 htotal = auo_lvds_htotal(vm);

	if (!auo_lvds_figure_is_legal("hactive", vm->hactive, "", model->hactive, model->hactive,
				      reason))
		return false;

	if (!auo_lvds_figure_is_legal("vactive", vm->vactive, "", model->vactive, model->vactive,
				      reason))
		return false;

	if (!auo_lvds_figure_is_legal("clock", vm->pixelclock / 1000, " kHz",
				      auo_lvds_min_clock_khz(model), auo_lvds_max_clock_khz(model),
				      reason))
		return false;

	if (!auo_lvds_figure_is_legal("htotal", htotal, "", model->htotal.min,
				      auo_lvds_max_total(&model->htotal), reason))
		return false;

	if (!auo_lvds_figure_is_legal("vtotal", auo_lvds_vtotal(vm), "", model->vtotal.min,
				      auo_lvds_max_total(&model->vtotal), reason))
		return false;

	if (model->channels == 2 && htotal & 1) {
		snprintf(reason, AUO_LVDS_TIMING_REASON_SIZE,
			 "htotal %llu is odd, and two channels share it", htotal);
		return false;
	}

	if (!auo_lvds_frame_rate_is_legal(&model->frame_rate_hz, vm, reason))
		return false;

	if (vm->flags & (DISPLAY_FLAGS_INTERLACED | DISPLAY_FLAGS_DOUBLESCAN |
			 DISPLAY_FLAGS_DOUBLECLK)) {
		strscpy(reason, "interlaced, doublescan and doubleclk are not allowed",
			AUO_LVDS_TIMING_REASON_SIZE);
		return false;
	}

	return true;
}
EXPORT_SYMBOL_IF_KUNIT(auo_lvds_timing_is_legal);

/* Whether an illegal @vm seems to have been copied from the datasheet, which counts per channel. */
VISIBLE_IF_KUNIT
bool auo_lvds_timing_looks_halved(const struct auo_lvds_model *model, const struct videomode *vm)
{
	char reason[AUO_LVDS_TIMING_REASON_SIZE];
	struct videomode doubled = *vm;

	if (model->channels == 1)
		return false;

	if (vm->hactive == model->hactive / 2U)
		return true;

	doubled.pixelclock = min(vm->pixelclock, ULONG_MAX / 2) * 2;

	return auo_lvds_timing_is_legal(model, &doubled, reason);
}
EXPORT_SYMBOL_IF_KUNIT(auo_lvds_timing_looks_halved);

/*
 * Make two odd widths even, by moving a pixel from the larger to the smaller. If
 * neither has one to spare, both take one from @rest, if that has.
 */
static void auo_lvds_move_pixel(u32 *first, u32 *second, u32 *rest)
{
	if (*first == 1 && *second == 1 && *rest > 2) {
		*first += 1;
		*second += 1;
		*rest -= 2;
	} else if (*first > *second) {
		*first -= 1;
		*second += 1;
	} else {
		*first += 1;
		*second -= 1;
	}
}

/*
 * Two channels carry half of every horizontal figure each, so those have to be even.
 * The total of a legal timing is even, which leaves none or two of them odd.
 */
static void auo_lvds_make_porches_even(struct videomode *vm)
{
	bool front_is_odd = vm->hfront_porch & 1;
	bool back_is_odd = vm->hback_porch & 1;

	if (front_is_odd && back_is_odd)
		auo_lvds_move_pixel(&vm->hfront_porch, &vm->hback_porch, &vm->hsync_len);
	else if (front_is_odd)
		auo_lvds_move_pixel(&vm->hfront_porch, &vm->hsync_len, &vm->hback_porch);
	else if (back_is_odd)
		auo_lvds_move_pixel(&vm->hsync_len, &vm->hback_porch, &vm->hfront_porch);
}

static struct videomode auo_lvds_built_in_timing(const struct auo_lvds_model *model,
						 unsigned int index)
{
	const struct auo_lvds_mode *mode = &model->modes[index];

	return (struct videomode) {
		.pixelclock = mode->clock_khz * 1000,
		.hactive = model->hactive,
		.hfront_porch = mode->h.front,
		.hsync_len = mode->h.sync,
		.hback_porch = mode->h.back,
		.vactive = model->vactive,
		.vfront_porch = mode->v.front,
		.vsync_len = mode->v.sync,
		.vback_porch = mode->v.back,
		.flags = DISPLAY_FLAGS_HSYNC_LOW | DISPLAY_FLAGS_VSYNC_LOW,
	};
}

static struct timing_entry auo_lvds_fixed_entry(u32 value)
{
	return (struct timing_entry) { .min = value, .typ = value, .max = value };
}

/*
 * The datasheets limit the totals, and not how the blanking is split. Widen the
 * ranges of the three parts so that their minima add up to the least total, and
 * their maxima to the greatest. No part gets shorter than @min_part.
 */
static void auo_lvds_spread_total(const struct auo_lvds_range *range, u32 typical_total,
				  u32 min_part, struct timing_entry *front,
				  struct timing_entry *sync, struct timing_entry *back)
{
	struct timing_entry *parts[] = { back, front, sync };
	u32 spare = typical_total - range->min;
	unsigned int i;

	back->max += auo_lvds_max_total(range) - typical_total;

	for (i = 0; i < ARRAY_SIZE(parts); i++) {
		u32 cut = min(spare, parts[i]->typ - min(parts[i]->typ, min_part));

		parts[i]->min -= cut;
		spare -= cut;
	}
}

void auo_lvds_timing_ranges(const struct auo_lvds_model *model, struct display_timing *timing)
{
	struct videomode vm = auo_lvds_built_in_timing(model, 0);
	bool de_is_low = model->bus_flags & DRM_BUS_FLAG_DE_LOW;

	*timing = (struct display_timing) {
		.pixelclock = {
			.min = auo_lvds_min_clock_khz(model) * 1000,
			.typ = vm.pixelclock,
			.max = auo_lvds_max_clock_khz(model) * 1000,
		},
		.hactive = auo_lvds_fixed_entry(vm.hactive),
		.hfront_porch = auo_lvds_fixed_entry(vm.hfront_porch),
		.hsync_len = auo_lvds_fixed_entry(vm.hsync_len),
		.hback_porch = auo_lvds_fixed_entry(vm.hback_porch),
		.vactive = auo_lvds_fixed_entry(vm.vactive),
		.vfront_porch = auo_lvds_fixed_entry(vm.vfront_porch),
		.vsync_len = auo_lvds_fixed_entry(vm.vsync_len),
		.vback_porch = auo_lvds_fixed_entry(vm.vback_porch),
		.flags = vm.flags | (de_is_low ? DISPLAY_FLAGS_DE_LOW : DISPLAY_FLAGS_DE_HIGH),
	};

	auo_lvds_spread_total(&model->htotal, auo_lvds_htotal(&vm), model->channels,
			      &timing->hfront_porch, &timing->hsync_len, &timing->hback_porch);
	auo_lvds_spread_total(&model->vtotal, auo_lvds_vtotal(&vm), 1, &timing->vfront_porch,
			      &timing->vsync_len, &timing->vback_porch);
}

/* An illegal timing does not fail the probe: the built-in modes still give a picture. */
static bool auo_lvds_read_panel_timing(const struct auo_lvds_model *model, struct device *dev,
				       struct videomode *vm)
{
	char reason[AUO_LVDS_TIMING_REASON_SIZE];
	struct display_timing timing;

	if (of_get_display_timing(dev->of_node, "panel-timing", &timing)) {
		dev_err(dev,
			"panel-timing: expected a clock, sizes, porches and syncs of 1 or 3 cells; ignored\n");
		return false;
	}

	videomode_from_timing(&timing, vm);
	if (auo_lvds_timing_is_legal(model, vm, reason))
		return true;

	dev_err(dev, "panel-timing: %s%s; ignored on this %s\n", reason,
		auo_lvds_timing_looks_halved(model, vm) ? AUO_LVDS_PER_CHANNEL_HINT : "",
		model->name);

	return false;
}

static bool auo_lvds_takes_listed_timing(const struct auo_lvds_model *model,
					 const struct display_timings *timings, unsigned int index,
					 struct videomode *vm)
{
	char reason[AUO_LVDS_TIMING_REASON_SIZE];

	return !videomode_from_timings(timings, vm, index) &&
	       auo_lvds_timing_is_legal(model, vm, reason);
}

/* A node for several models may list a timing for each. The native one is tried first. */
static bool auo_lvds_read_display_timings(const struct auo_lvds_model *model, struct device *dev,
					  struct videomode *vm)
{
	struct display_timings *timings = of_get_display_timings(dev->of_node);
	bool found = false;
	unsigned int i;

	if (timings) {
		found = auo_lvds_takes_listed_timing(model, timings, timings->native_mode, vm);
		for (i = 0; !found && i < timings->num_timings; i++)
			found = auo_lvds_takes_listed_timing(model, timings, i, vm);
		display_timings_release(timings);
	}

	if (!found)
		dev_err(dev, "display-timings: expected one that a %s takes; ignored\n",
			model->name);

	return found;
}

static bool auo_lvds_has_child(struct device *dev, const char *name)
{
	struct device_node *child = of_get_child_by_name(dev->of_node, name);

	of_node_put(child);

	return child;
}

static void auo_lvds_modes_read_override(struct auo_lvds_modes *modes, struct device *dev)
{
	const struct auo_lvds_model *model = modes->model;
	bool found = false;
	struct videomode vm;
	u32 rate;

	if (auo_lvds_has_child(dev, "panel-timing"))
		found = auo_lvds_read_panel_timing(model, dev, &vm);
	else if (auo_lvds_has_child(dev, "display-timings"))
		found = auo_lvds_read_display_timings(model, dev, &vm);
	if (!found)
		return;

	rate = min_t(u64, auo_lvds_centihertz(&vm), U32_MAX);
	if (model->channels == 2 && !model->frame_rate_hz.min && rate < AUO_LVDS_USUAL_MIN_HZ * 100)
		dev_warn(dev, "panel-timing: frame rate %u.%02u Hz is below %u%s\n", rate / 100,
			 rate % 100, AUO_LVDS_USUAL_MIN_HZ, AUO_LVDS_PER_CHANNEL_HINT);

	if (vm.flags & DISPLAY_FLAGS_DE_LOW && model->bus_flags & DRM_BUS_FLAG_DE_HIGH) {
		dev_warn(dev, "panel-timing: de-active is 0, but DE stays active high\n");
		vm.flags &= ~DISPLAY_FLAGS_DE_LOW;
	}

	modes->override = vm;
	modes->has_override = true;
}

void auo_lvds_modes_init(struct auo_lvds_modes *modes, struct device *dev,
			 const struct auo_lvds_model *model, const struct drm_edid *drm_edid,
			 u32 bus_format)
{
	modes->model = model;
	modes->drm_edid = drm_edid;
	modes->bus_format = bus_format;

	auo_lvds_modes_read_override(modes, dev);
}

/* Append @vm to @list, if it is legal and not there yet. The first becomes the preferred mode. */
static void auo_lvds_modes_append(const struct auo_lvds_model *model, struct drm_device *drm,
				  struct list_head *list, struct videomode vm)
{
	char reason[AUO_LVDS_TIMING_REASON_SIZE];
	struct drm_display_mode *mode, *other;

	if (!auo_lvds_timing_is_legal(model, &vm, reason))
		return;

	mode = drm_mode_create(drm);
	if (!mode)
		return;

	if (model->channels == 2)
		auo_lvds_make_porches_even(&vm);
	drm_display_mode_from_videomode(&vm, mode);

	/* The panels ignore the syncs, so another polarity does not make another mode. */
	list_for_each_entry(other, list, head) {
		if (drm_mode_match(mode, other, DRM_MODE_MATCH_TIMINGS | DRM_MODE_MATCH_CLOCK)) {
			drm_mode_destroy(drm, mode);
			return;
		}
	}

	mode->type = DRM_MODE_TYPE_DRIVER;
	if (list_empty(list))
		mode->type |= DRM_MODE_TYPE_PREFERRED;
	mode->width_mm = model->width_mm;
	mode->height_mm = model->height_mm;
	list_add_tail(&mode->head, list);
}

/*
 * Set the connector's EDID property, and put the EDID's modes on @edid_modes.
 * DRM parses them only into connector->probed_modes, so take them from there.
 */
static void auo_lvds_modes_parse_edid(const struct drm_edid *drm_edid,
				      struct drm_connector *connector, struct list_head *edid_modes)
{
	LIST_HEAD(earlier);

	list_splice_init(&connector->probed_modes, &earlier);
	drm_edid_connector_update(connector, drm_edid);
	drm_edid_connector_add_modes(connector);
	list_splice_init(&connector->probed_modes, edid_modes);
	list_splice(&earlier, &connector->probed_modes);
}

/* Fill @list with the override alone; or else with the EDID's modes, then the built-in ones. */
static void auo_lvds_modes_collect(const struct auo_lvds_modes *modes, struct drm_device *drm,
				   struct list_head *edid_modes, struct list_head *list)
{
	const struct auo_lvds_model *model = modes->model;
	struct drm_display_mode *mode;
	struct videomode vm = {};
	unsigned int i;

	if (modes->has_override) {
		auo_lvds_modes_append(model, drm, list, modes->override);
		return;
	}

	list_for_each_entry(mode, edid_modes, head) {
		drm_display_mode_to_videomode(mode, &vm);
		auo_lvds_modes_append(model, drm, list, vm);
	}

	for (i = 0; i < model->num_modes; i++)
		auo_lvds_modes_append(model, drm, list, auo_lvds_built_in_timing(model, i));
}

static int auo_lvds_modes_set_display_info(const struct auo_lvds_modes *modes,
					   struct drm_display_info *info)
{
	info->bpc = modes->model->bus_format == MEDIA_BUS_FMT_RGB666_1X7X3_SPWG ? 6 : 8;
	info->width_mm = modes->model->width_mm;
	info->height_mm = modes->model->height_mm;

	/* Without an override, that has no flags. */
	drm_bus_flags_from_videomode(&modes->override, &info->bus_flags);
	info->bus_flags |= modes->model->bus_flags;

	return drm_display_info_set_bus_formats(info, &modes->bus_format, 1);
}

int auo_lvds_modes_add(const struct auo_lvds_modes *modes, struct drm_connector *connector)
{
	struct drm_display_mode *mode, *next;
	LIST_HEAD(edid_modes);
	LIST_HEAD(list);
	int count = 0;
	int ret;

	if (modes->drm_edid)
		auo_lvds_modes_parse_edid(modes->drm_edid, connector, &edid_modes);

	auo_lvds_modes_collect(modes, connector->dev, &edid_modes, &list);

	list_for_each_entry_safe(mode, next, &edid_modes, head)
		drm_mode_destroy(connector->dev, mode);

	list_for_each_entry_safe(mode, next, &list, head) {
		list_del(&mode->head);
		drm_mode_probed_add(connector, mode);
		count++;
	}

	/* Last, because drm_edid_connector_update() resets the display info. */
	ret = auo_lvds_modes_set_display_info(modes, &connector->display_info);
	if (ret)
		return ret;

	return count;
}
