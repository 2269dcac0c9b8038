// SPDX-License-Identifier: GPL-2.0-only

#include <linux/device.h>
#include <linux/of.h>
#include <linux/seq_file.h>

#include <drm/drm_connector.h>
#include <drm/drm_edid.h>
#include <drm/drm_modes.h>

#include <video/of_display_timing.h>

#include "modes.h"
#include "timing.h"

#define PER_CHANNEL_HINT " (the datasheet counts per channel: double the clock and all widths)"

/* Below this a frame rate is probably a mistake, even where it is legal. */
#define USUAL_MIN_HZ 50

/* An illegal panel-timing costs an error, not the picture. */
void auo_lvds_modes_init(struct auo_lvds_modes *modes, struct device *dev,
			 const struct auo_lvds_model *model, const struct drm_edid *edid,
			 u32 bus_format)
{
	char reason[AUO_LVDS_TIMING_REASON_SIZE];
	struct display_timing timing;
	struct videomode vm;
	u32 rate;
	int ret;

	*modes = (struct auo_lvds_modes){ .model = model, .edid = edid, .bus_format = bus_format };

	ret = of_get_display_timing(dev->of_node, "panel-timing", &timing);
	if (ret && ret != -ENOENT)
		dev_err(dev,
			"panel-timing: expected a clock, sizes, porches and syncs of 1 or 3 cells; ignored\n");
	if (ret)
		return;

	videomode_from_timing(&timing, &vm);
	if (!auo_lvds_timing_is_legal(model, &vm, reason)) {
		dev_err(dev, "panel-timing: %s%s; ignored on this %s\n", reason,
			auo_lvds_timing_looks_halved(model, &vm) ? PER_CHANNEL_HINT : "",
			model->name);
		return;
	}

	rate = auo_lvds_centihertz(&vm);
	if (rate < USUAL_MIN_HZ * 100)
		dev_warn(dev, "panel-timing: frame rate %u.%02u Hz is below %u%s\n", rate / 100,
			 rate % 100, USUAL_MIN_HZ, PER_CHANNEL_HINT);
	if (vm.flags & DISPLAY_FLAGS_DE_LOW)
		dev_warn(dev, "panel-timing: de-active is 0, but DE stays active high\n");

	vm.flags &= ~DISPLAY_FLAGS_DE_LOW;
	modes->override = vm;
}

/* Append a legal timing that @list lacks. The first one is the preferred one. */
static void offer(const struct auo_lvds_model *model, struct drm_device *drm,
		  struct list_head *list, struct videomode vm)
{
	char reason[AUO_LVDS_TIMING_REASON_SIZE];
	struct drm_display_mode *mode, *other;

	if (!auo_lvds_timing_is_legal(model, &vm, reason))
		return;

	mode = drm_mode_create(drm);
	if (!mode)
		return;

	auo_lvds_make_porches_even(&vm);
	drm_display_mode_from_videomode(&vm, mode);

	/* The panels ignore the syncs, so a polarity does not make another mode. */
	list_for_each_entry(other, list, head) {
		if (drm_mode_match(mode, other, DRM_MODE_MATCH_TIMINGS | DRM_MODE_MATCH_CLOCK)) {
			drm_mode_destroy(drm, mode);
			return;
		}
	}

	mode->type = DRM_MODE_TYPE_DRIVER | (list_empty(list) ? DRM_MODE_TYPE_PREFERRED : 0);
	mode->width_mm = model->width_mm;
	mode->height_mm = model->height_mm;
	list_add_tail(&mode->head, list);
}

/* DRM parses an EDID only onto a connector, so its modes are taken off again. */
static void parse_edid(const struct drm_edid *edid, struct drm_connector *connector,
		       struct list_head *parsed)
{
	LIST_HEAD(earlier);

	list_splice_init(&connector->probed_modes, &earlier);
	drm_edid_connector_update(connector, edid);
	drm_edid_connector_add_modes(connector);
	list_splice_init(&connector->probed_modes, parsed);
	list_splice(&earlier, &connector->probed_modes);
}

static int add_modes(const struct auo_lvds_modes *modes, struct drm_connector *connector)
{
	const struct auo_lvds_model *model = modes->model;
	bool overridden = modes->override.pixelclock;
	struct drm_display_mode *mode, *next;
	unsigned int i, count = 0;
	struct videomode vm = {};
	LIST_HEAD(parsed);
	LIST_HEAD(list);

	if (overridden)
		offer(model, connector->dev, &list, modes->override);

	if (modes->edid)
		parse_edid(modes->edid, connector, &parsed);

	list_for_each_entry_safe(mode, next, &parsed, head) {
		drm_display_mode_to_videomode(mode, &vm);
		if (!overridden)
			offer(model, connector->dev, &list, vm);
		drm_mode_destroy(connector->dev, mode);
	}

	for (i = 0; !overridden && i < ARRAY_SIZE(model->modes); i++)
		offer(model, connector->dev, &list, auo_lvds_built_in_timing(model, i));

	list_for_each_entry_safe(mode, next, &list, head) {
		list_del(&mode->head);
		drm_mode_probed_add(connector, mode);
		count++;
	}

	return count;
}

int auo_lvds_modes_add(const struct auo_lvds_modes *modes, struct drm_connector *connector)
{
	struct drm_display_info *info = &connector->display_info;
	/* First, because parsing an EDID resets the display info. */
	int count = add_modes(modes, connector);

	info->bpc = 6;
	info->width_mm = modes->model->width_mm;
	info->height_mm = modes->model->height_mm;
	drm_bus_flags_from_videomode(&modes->override, &info->bus_flags);
	info->bus_flags |= DRM_BUS_FLAG_DE_HIGH;

	return drm_display_info_set_bus_formats(info, &modes->bus_format, 1) ?: count;
}

static void show_total(struct seq_file *m, const char *name, const struct auo_lvds_range *range)
{
	if (range->max)
		seq_printf(m, "%s: %u-%u\n", name, range->min, range->max);
	else
		seq_printf(m, "%s: %u or more\n", name, range->min);
}

void auo_lvds_modes_show(const struct auo_lvds_modes *modes, struct seq_file *m)
{
	const struct auo_lvds_model *model = modes->model;
	struct display_timing timing;

	auo_lvds_timing_ranges(model, &timing);
	seq_printf(m, "\npanel-timing: %s\nactive: %ux%u\nclock: %u-%u kHz\n",
		   modes->override.pixelclock ? "in use" : "not in use", model->hactive,
		   model->vactive, timing.pixelclock.min / 1000, model->clock.max);
	show_total(m, "htotal", &model->htotal);
	show_total(m, "vtotal", &model->vtotal);
	seq_printf(m, "frame rate: %u Hz or more\n\n", model->min_hz);
}
