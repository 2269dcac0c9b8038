// SPDX-License-Identifier: GPL-2.0-only

#include <linux/device.h>
#include <linux/media-bus-format.h>
#include <linux/minmax.h>
#include <linux/of.h>
#include <linux/of_graph.h>
#include <linux/property.h>

#include <drm/drm_of.h>
#include <drm/drm_panel.h>

#include "extras.h"
#include "node.h"

/* The first property of @np for a pin that only the LED models have, or NULL. */
static const char *auo_lvds_led_property(struct device_node *np)
{
	static const char * const names[] = {
		"pwms", "backlight-enable-gpios", "backlight-supply",
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(names); i++)
		if (of_property_present(np, names[i]))
			return names[i];

	return NULL;
}

static int auo_lvds_parse_backlight(struct auo_lvds_node *node, struct device *dev)
{
	struct device_node *np = dev->of_node;
	bool has_external = of_property_present(np, "backlight");
	bool has_vled = of_property_present(np, "backlight-supply");
	bool has_led_pins = of_property_present(np, "pwms") ||
			    of_property_present(np, "backlight-enable-gpios");

	if (has_led_pins && has_external)
		return dev_err_probe(dev, -EINVAL,
				     "backlight: expected either it, or pwms and backlight-enable-gpios\n");

	if (has_led_pins)
		node->wiring = AUO_LVDS_WIRING_LED_PINS;
	else if (has_external)
		node->wiring = AUO_LVDS_WIRING_EXTERNAL;
	else
		node->wiring = AUO_LVDS_WIRING_NONE;

	if (has_vled && node->wiring == AUO_LVDS_WIRING_NONE)
		return dev_err_probe(dev, -EINVAL,
				     "backlight-supply: expected backlight, pwms or backlight-enable-gpios with it\n");

	node->led_property = auo_lvds_led_property(np);
	if (node->led_property && node->model && !auo_lvds_has_leds(node->model))
		return dev_err_probe(dev, -EINVAL,
				     "%s: is for LED models; expected backlight on the %s, which has no limits for a PWM\n",
				     node->led_property, node->model->name);

	if (of_property_present(np, "pwms"))
		return auo_lvds_levels_parse(&node->levels, dev, AUO_LVDS_PWM_LEVELS);

	/* LED_EN alone is off or on. */
	return auo_lvds_levels_parse(&node->levels, dev, has_led_pins ? 1 : 0);
}

static int auo_lvds_parse_ddc(struct auo_lvds_node *node, struct device *dev)
{
	struct device_node *np = dev->of_node;
	struct device_node *bus;

	bus = of_parse_phandle(np, "ddc-i2c-bus", 0);
	if (bus) {
		of_node_put(bus);
		node->has_ddc = true;
		return 0;
	}

	/* A named model can do without, unless the node shows that a read was meant. */
	if (node->model && !of_property_present(np, "ddc-i2c-bus") &&
	    !of_property_present(np, "edid-supply"))
		return 0;

	return dev_err_probe(dev, -EINVAL, "ddc-i2c-bus: expected the EDID's bus, for %s\n",
			     node->model ? "a read at probe" : "auo,b17-lvds");
}

static bool auo_lvds_is_in_b17_family(const struct auo_lvds_model *model)
{
	const struct auo_lvds_model * const *member;

	for (member = auo_lvds_b17_family; *member; member++)
		if (*member == model)
			return true;

	return false;
}

/* Narrow the node's limits so that they are legal for @model too. */
static void auo_lvds_tighten(struct auo_lvds_node *node, const struct auo_lvds_model *model)
{
	struct auo_lvds_model *strictest = &node->strictest;
	unsigned int i;

	for (i = 0; i < AUO_LVDS_NUM_INTERVALS; i++) {
		struct auo_lvds_delay *delay = &node->strictest_delays[i];

		delay->min_us = max(delay->min_us, model->delays[i].min_us);
		delay->max_us = min_not_zero(delay->max_us, model->delays[i].max_us);
		delay->ramp_us = max(delay->ramp_us, model->delays[i].ramp_us);
	}

	strictest->pwm_hz.min = max(strictest->pwm_hz.min, model->pwm_hz.min);
	strictest->pwm_hz.max = min_not_zero(strictest->pwm_hz.max, model->pwm_hz.max);
	strictest->pwm_min_percent = max(strictest->pwm_min_percent, model->pwm_min_percent);
}

/* A named member of the family gives way to another that the EDID names. */
static void auo_lvds_find_candidates(struct auo_lvds_node *node)
{
	const struct auo_lvds_model * const *candidate;

	node->model_alone[0] = node->model;
	if (!node->model || (node->has_ddc && auo_lvds_is_in_b17_family(node->model)))
		node->candidates = auo_lvds_b17_family;
	else
		node->candidates = node->model_alone;

	node->strictest.delays = node->strictest_delays;
	for (candidate = node->candidates; *candidate; candidate++)
		auo_lvds_tighten(node, *candidate);
}

/* Whether @port has the property @mark, and not the @other one too. */
static bool auo_lvds_port_is(struct device_node *port, const char *mark, const char *other)
{
	return of_property_read_bool(port, mark) && !of_property_read_bool(port, other);
}

static bool auo_lvds_ports_are_odd_even(struct device_node *odd, struct device_node *even)
{
	return auo_lvds_port_is(odd, "dual-lvds-odd-pixels", "dual-lvds-even-pixels") &&
	       auo_lvds_port_is(even, "dual-lvds-even-pixels", "dual-lvds-odd-pixels");
}

/* Given two ports that are not marked, transmitters silently fall back to one channel. */
static int auo_lvds_check_ports(struct device *dev)
{
	struct device_node *port0 = of_graph_get_port_by_id(dev->of_node, 0);
	struct device_node *port1 = of_graph_get_port_by_id(dev->of_node, 1);
	int ret = 0;

	if (port0 && port1 && !auo_lvds_ports_are_odd_even(port0, port1) &&
	    !auo_lvds_ports_are_odd_even(port1, port0))
		ret = dev_err_probe(dev, -EINVAL,
				    "ports: expected dual-lvds-odd-pixels on one, dual-lvds-even-pixels on the other\n");

	of_node_put(port0);
	of_node_put(port1);

	return ret;
}

/* JEIDA-24 only adds a pair to JEIDA-18 for the low bits, which can be left unwired. */
static bool auo_lvds_takes_format(const struct auo_lvds_model *model, int format)
{
	return format == model->bus_format ||
	       (model->bus_format == MEDIA_BUS_FMT_RGB666_1X7X3_SPWG &&
		format == MEDIA_BUS_FMT_RGB888_1X7X4_JEIDA);
}

static const char *auo_lvds_mappings_of(const struct auo_lvds_model *model)
{
	switch (model->bus_format) {
	case MEDIA_BUS_FMT_RGB666_1X7X3_SPWG:
		return "jeida-18 or jeida-24";
	case MEDIA_BUS_FMT_RGB888_1X7X4_JEIDA:
		return "jeida-24";
	default:
		return "vesa-24";
	}
}

static int auo_lvds_parse_data_mapping(struct auo_lvds_node *node, struct device *dev)
{
	const struct auo_lvds_model * const *candidate;
	int format;

	if (!of_property_present(dev->of_node, "data-mapping"))
		return 0;

	format = drm_of_lvds_get_data_mapping(dev->of_node);
	for (candidate = node->candidates; *candidate; candidate++)
		if (!auo_lvds_takes_format(*candidate, format))
			return dev_err_probe(dev, -EINVAL, "data-mapping: expected %s for a %s\n",
					     auo_lvds_mappings_of(*candidate), (*candidate)->name);

	node->bus_format = format;

	return 0;
}

int auo_lvds_node_parse(struct auo_lvds_node *node, struct device *dev)
{
	int ret;

	node->model = device_get_match_data(dev);
	if (!node->model && auo_lvds_extras.read_model)
		node->model = auo_lvds_extras.read_model(dev);
	if (IS_ERR(node->model))
		return PTR_ERR(node->model);

	ret = auo_lvds_parse_backlight(node, dev);
	if (ret)
		return ret;

	ret = auo_lvds_parse_ddc(node, dev);
	if (ret)
		return ret;

	auo_lvds_find_candidates(node);

	ret = node->candidates[0]->channels == 2 ? auo_lvds_check_ports(dev) : 0;
	if (ret)
		return ret;

	ret = drm_of_get_panel_orientation(dev->of_node, &node->orientation);
	if (ret)
		return dev_err_probe(dev, ret, "rotation: expected 0, 90, 180 or 270\n");

	return auo_lvds_parse_data_mapping(node, dev);
}
