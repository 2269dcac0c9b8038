// SPDX-License-Identifier: GPL-2.0-only
/*
 * Fills in a descriptor from a panel-lvds node and its child "datasheet". The rest
 * of the driver takes a descriptor on trust, so whatever it could not keep is refused here.
 */

#include <linux/device.h>
#include <linux/media-bus-format.h>
#include <linux/of.h>
#include <linux/string.h>

#include <drm/drm_connector.h>
#include <drm/drm_of.h>

#include <video/of_display_timing.h>

#include "../backlight.h"
#include "../extras.h"
#include "../modes.h"
#include "description.h"

#define AUO_LVDS_LONGEST_TIME_US 10000000

/**
 * struct auo_lvds_description - a descriptor, and what it points at
 * @dev: the panel's device
 * @datasheet: the child node, while it is being read
 * @model: the descriptor
 * @mode: its one mode
 * @delays: its power sequence
 */
struct auo_lvds_description {
	struct device *dev;
	struct device_node *datasheet;
	struct auo_lvds_model model;
	struct auo_lvds_mode mode;
	struct auo_lvds_delay delays[AUO_LVDS_NUM_INTERVALS];
};

/**
 * struct auo_lvds_interval_properties - where the limits of one interval are
 * @name: the property of the interval itself
 * @ramp: that of the rise or fall that starts it, or NULL
 * @is_for_leds: both may be left out
 * @is_open_ended: it lasts for as long as the user leaves the panel dark
 */
struct auo_lvds_interval_properties {
	const char *name;
	const char *ramp;
	bool is_for_leds;
	bool is_open_ended;
};

static const struct auo_lvds_interval_properties auo_lvds_intervals[AUO_LVDS_NUM_INTERVALS] = {
	[AUO_LVDS_VDD_TO_VIDEO] = {
		.name = "vdd-to-video-us",
		.ramp = "vdd-rise-us",
	},
	[AUO_LVDS_VIDEO_TO_BACKLIGHT] = {
		.name = "video-to-backlight-us",
		.is_open_ended = true,
	},
	[AUO_LVDS_VLED_TO_PWM] = {
		.name = "vled-to-pwm-us",
		.ramp = "vled-rise-us",
		.is_for_leds = true,
	},
	[AUO_LVDS_PWM_TO_BACKLIGHT] = {
		.name = "pwm-to-backlight-us",
		.is_for_leds = true,
	},
	[AUO_LVDS_BACKLIGHT_TO_PWM_OFF] = {
		.name = "backlight-to-pwm-off-us",
		.is_for_leds = true,
	},
	[AUO_LVDS_PWM_TO_VLED_OFF] = {
		.name = "pwm-to-vled-off-us",
		.is_for_leds = true,
	},
	[AUO_LVDS_BACKLIGHT_TO_VIDEO_OFF] = {
		.name = "backlight-to-video-off-us",
		.is_open_ended = true,
	},
	[AUO_LVDS_VIDEO_TO_VDD_OFF] = {
		.name = "video-to-vdd-off-us",
	},
	[AUO_LVDS_VDD_OFF_TIME] = {
		.name = "vdd-off-time-us",
		.ramp = "vdd-fall-us",
		.is_open_ended = true,
	},
};

static bool auo_lvds_is_pin(const char *property)
{
	const char *dash = strrchr(property, '-');
	const char *kind = dash ? dash + 1 : property;

	return !strcmp(kind, "gpios") || !strcmp(kind, "gpio") || !strcmp(kind, "supply");
}

/* A reset, a standby or another rail has intervals of its own. */
static int auo_lvds_refuse_other_pins(struct device *dev)
{
	static const char * const driven[] = {
		"backlight-enable-gpios", "backlight-supply", "edid-supply", "enable-gpio",
		"enable-gpios", "power-supply",
	};
	struct property *property;

	for_each_property_of_node(dev->of_node, property)
		if (auo_lvds_is_pin(property->name) &&
		    match_string(driven, ARRAY_SIZE(driven), property->name) < 0)
			return dev_err_probe(dev, -EINVAL,
					     "%s: expected no such pin, as the driver would not drive it\n",
					     property->name);

	return 0;
}

/* Leaves @range without limits if the figure is not there. */
static int auo_lvds_read_figure(struct auo_lvds_description *desc, const char *name,
				bool is_required, struct auo_lvds_range *range)
{
	u32 cells[2] = {};
	int count;

	if (!is_required && !of_property_present(desc->datasheet, name))
		return 0;

	count = of_property_count_u32_elems(desc->datasheet, name);
	if (count != 1 && count != 2)
		return dev_err_probe(desc->dev, -EINVAL,
				     "datasheet: %s: expected <least> or <least greatest>\n", name);

	of_property_read_u32_array(desc->datasheet, name, cells, count);
	if (count == 2 && cells[1] < max(cells[0], 1U))
		return dev_err_probe(desc->dev, -EINVAL,
				     "datasheet: %s: expected a greatest value of %u or more\n",
				     name, max(cells[0], 1U));

	range->min = cells[0];
	range->max = cells[1];

	return 0;
}

/* Without pwm-hz there are no LED steps, so their limits would be ignored. */
static int auo_lvds_read_led_figure(struct auo_lvds_description *desc, const char *name,
				    struct auo_lvds_range *range)
{
	if (of_property_present(desc->datasheet, name) && !auo_lvds_has_leds(&desc->model))
		return dev_err_probe(desc->dev, -EINVAL, "datasheet: %s: expected pwm-hz with it\n",
				     name);

	return auo_lvds_read_figure(desc, name, false, range);
}

static int auo_lvds_read_time(struct auo_lvds_description *desc, const char *name,
			      bool is_for_leds, struct auo_lvds_range *range)
{
	int ret;

	if (is_for_leds)
		ret = auo_lvds_read_led_figure(desc, name, range);
	else
		ret = auo_lvds_read_figure(desc, name, true, range);
	if (ret)
		return ret;

	if (max(range->min, range->max) > AUO_LVDS_LONGEST_TIME_US)
		return dev_err_probe(desc->dev, -EINVAL, "datasheet: %s: expected at most %u\n",
				     name, AUO_LVDS_LONGEST_TIME_US);

	return 0;
}

static int auo_lvds_read_ramp(struct auo_lvds_description *desc,
			      const struct auo_lvds_interval_properties *properties, u32 *ramp_us)
{
	struct auo_lvds_range ramp = {};
	int ret;

	if (!properties->ramp)
		return 0;

	ret = auo_lvds_read_time(desc, properties->ramp, properties->is_for_leds, &ramp);
	if (ret)
		return ret;

	if (!ramp.max && of_property_present(desc->datasheet, properties->ramp))
		return dev_err_probe(desc->dev, -EINVAL,
				     "datasheet: %s: expected <least greatest>, as the slowest ramp is waited for\n",
				     properties->ramp);

	*ramp_us = ramp.max;

	return 0;
}

static int auo_lvds_read_interval(struct auo_lvds_description *desc,
				  const struct auo_lvds_interval_properties *properties,
				  struct auo_lvds_delay *delay)
{
	struct auo_lvds_range time = {};
	u32 least_max_us;
	int ret;

	ret = auo_lvds_read_ramp(desc, properties, &delay->ramp_us);
	if (ret)
		return ret;

	ret = auo_lvds_read_time(desc, properties->name, properties->is_for_leds, &time);
	if (ret)
		return ret;

	delay->min_us = time.min;
	delay->max_us = time.max;
	if (!auo_lvds_has_maximum(delay))
		return 0;

	if (properties->is_open_ended)
		return dev_err_probe(desc->dev, -EINVAL,
				     "datasheet: %s: expected <least> alone, as the panel may stay dark for any time\n",
				     properties->name);

	least_max_us = auo_lvds_least_us(delay) + AUO_LVDS_NARROWEST_WINDOW_US;
	if (delay->max_us < least_max_us)
		return dev_err_probe(desc->dev, -EINVAL,
				     "datasheet: %s: expected a greatest value of %u or more, to leave a window after the slowest ramp\n",
				     properties->name, least_max_us);

	return 0;
}

static int auo_lvds_read_leds(struct auo_lvds_description *desc)
{
	struct auo_lvds_model *model = &desc->model;
	struct auo_lvds_range percent = {};
	int ret;

	ret = auo_lvds_read_figure(desc, "pwm-hz", false, &model->pwm_hz);
	if (ret)
		return ret;

	if (!model->pwm_hz.min && of_property_present(desc->datasheet, "pwm-hz"))
		return dev_err_probe(desc->dev, -EINVAL,
				     "datasheet: pwm-hz: expected a least value of 1 or more\n");

	ret = auo_lvds_read_led_figure(desc, "pwm-min-percent", &percent);
	if (ret)
		return ret;

	if (percent.min > 100 || (percent.max && percent.max != 100))
		return dev_err_probe(desc->dev, -EINVAL,
				     "datasheet: pwm-min-percent: expected 0 to 100, and no greatest value but 100\n");

	model->pwm_min_percent = percent.min;

	return auo_lvds_read_led_figure(desc, "vled-microvolt", &model->vled_uv);
}

static int auo_lvds_read_sequence(struct auo_lvds_description *desc)
{
	struct auo_lvds_range periods;
	unsigned int i;
	int ret;

	for (i = 0; i < AUO_LVDS_NUM_INTERVALS; i++) {
		ret = auo_lvds_read_interval(desc, &auo_lvds_intervals[i], &desc->delays[i]);
		if (ret)
			return ret;
	}
	desc->model.delays = desc->delays;

	if (!auo_lvds_has_leds(&desc->model))
		return 0;

	periods = auo_lvds_pwm_periods(&desc->model);
	if (periods.min > periods.max)
		return dev_err_probe(desc->dev, -EINVAL,
				     "datasheet: pwm-hz: expected a legal period, but it has to be at least %u ns and at most %u ns\n",
				     periods.min, periods.max);

	return 0;
}

static int auo_lvds_read_ranges(struct auo_lvds_description *desc)
{
	struct auo_lvds_model *model = &desc->model;
	struct auo_lvds_range clock_hz = {};
	const struct {
		const char *name;
		struct auo_lvds_range *range;
	} figures[] = {
		{ "vdd-microvolt", &model->vdd_uv },
		{ "clock-hz", &clock_hz },
		{ "htotal", &model->htotal },
		{ "vtotal", &model->vtotal },
		{ "frame-rate-hz", &model->frame_rate_hz },
	};
	unsigned int i;
	int ret;

	if (of_property_count_u32_elems(desc->datasheet, "lvds-channels") == 1)
		of_property_read_u32(desc->datasheet, "lvds-channels", &model->channels);
	if (model->channels != 1 && model->channels != 2)
		return dev_err_probe(desc->dev, -EINVAL,
				     "datasheet: lvds-channels: expected 1 or 2\n");

	for (i = 0; i < ARRAY_SIZE(figures); i++) {
		ret = auo_lvds_read_figure(desc, figures[i].name, false, figures[i].range);
		if (ret)
			return ret;
	}

	/* DRM counts in kHz, where this would be no limit. */
	if (clock_hz.max && clock_hz.max < 1000)
		return dev_err_probe(desc->dev, -EINVAL, "datasheet: clock-hz: expected Hz\n");

	model->clock_khz.min = DIV_ROUND_UP_ULL(clock_hz.min, 1000);
	model->clock_khz.max = clock_hz.max / 1000;

	return 0;
}

static int auo_lvds_read_datasheet(struct auo_lvds_description *desc)
{
	int ret;

	desc->datasheet = of_get_child_by_name(desc->dev->of_node, "datasheet");
	if (!desc->datasheet)
		return dev_err_probe(desc->dev, -EINVAL,
				     "datasheet: expected a node with the panel's figures\n");

	ret = auo_lvds_read_ranges(desc);
	if (!ret)
		ret = auo_lvds_read_leds(desc);
	if (!ret)
		ret = auo_lvds_read_sequence(desc);

	of_node_put(desc->datasheet);
	desc->datasheet = NULL;

	return ret;
}

static int auo_lvds_read_millimetres(struct device *dev, const char *name, u16 *mm)
{
	u32 value;

	if (of_property_read_u32(dev->of_node, name, &value) || value > U16_MAX)
		return dev_err_probe(dev, -EINVAL, "%s: expected the size of the active area\n",
				     name);

	*mm = value;

	return 0;
}

static int auo_lvds_read_mapping(struct auo_lvds_description *desc)
{
	struct device_node *np = desc->dev->of_node;
	int format = drm_of_lvds_get_data_mapping(np);

	if (format != MEDIA_BUS_FMT_RGB666_1X7X3_SPWG &&
	    format != MEDIA_BUS_FMT_RGB888_1X7X4_JEIDA && format != MEDIA_BUS_FMT_RGB888_1X7X4_SPWG)
		return dev_err_probe(desc->dev, -EINVAL,
				     "data-mapping: expected jeida-18, jeida-24 or vesa-24\n");

	desc->model.bus_format = format;
	if (of_property_read_bool(np, "data-mirror"))
		desc->model.bus_flags |= DRM_BUS_FLAG_DATA_LSB_TO_MSB;

	return 0;
}

/* There is no other mode to fall back on, so an illegal one fails the probe. */
static int auo_lvds_read_timing(struct auo_lvds_description *desc)
{
	struct auo_lvds_model *model = &desc->model;
	char reason[AUO_LVDS_TIMING_REASON_SIZE];
	struct display_timing timing;
	struct videomode vm;

	if (of_get_display_timing(desc->dev->of_node, "panel-timing", &timing))
		return dev_err_probe(desc->dev, -EINVAL,
				     "panel-timing: expected a clock, sizes, porches and syncs of 1 or 3 cells\n");

	/* A size that is no legal one then differs from the model's, and is refused. */
	videomode_from_timing(&timing, &vm);
	model->hactive = clamp_t(u32, vm.hactive, 1, U16_MAX);
	model->vactive = clamp_t(u32, vm.vactive, 1, U16_MAX);
	if (!auo_lvds_timing_is_legal(model, &vm, reason))
		return dev_err_probe(desc->dev, -EINVAL, "panel-timing: %s\n", reason);

	if (model->hactive % model->channels)
		return dev_err_probe(desc->dev, -EINVAL,
				     "panel-timing: hactive %u is odd, and two channels share it\n",
				     model->hactive);

	desc->mode = (struct auo_lvds_mode) {
		.clock_khz = vm.pixelclock / 1000,
		.h = { .front = vm.hfront_porch, .sync = vm.hsync_len, .back = vm.hback_porch },
		.v = { .front = vm.vfront_porch, .sync = vm.vsync_len, .back = vm.vback_porch },
	};
	model->modes = &desc->mode;
	model->num_modes = 1;
	model->bus_flags |= vm.flags & DISPLAY_FLAGS_DE_LOW ? DRM_BUS_FLAG_DE_LOW :
							      DRM_BUS_FLAG_DE_HIGH;

	return 0;
}

const struct auo_lvds_model *auo_lvds_description_read(struct device *dev)
{
	const struct of_device_id *id = of_match_node(auo_lvds_of_match, dev->of_node);
	struct auo_lvds_description *desc;
	int ret;

	if (!id || strcmp(id->compatible, AUO_LVDS_DESCRIBED))
		return NULL;

	desc = devm_kzalloc(dev, sizeof(*desc), GFP_KERNEL);
	if (!desc)
		return ERR_PTR(-ENOMEM);

	desc->dev = dev;
	if (of_property_read_string(dev->of_node, "label", &desc->model.name))
		desc->model.name = of_node_full_name(dev->of_node);

	ret = auo_lvds_refuse_other_pins(dev);
	if (!ret)
		ret = auo_lvds_read_millimetres(dev, "width-mm", &desc->model.width_mm);
	if (!ret)
		ret = auo_lvds_read_millimetres(dev, "height-mm", &desc->model.height_mm);
	if (!ret)
		ret = auo_lvds_read_mapping(desc);
	if (!ret)
		ret = auo_lvds_read_datasheet(desc);
	if (!ret)
		ret = auo_lvds_read_timing(desc);

	return ret ? ERR_PTR(ret) : &desc->model;
}
