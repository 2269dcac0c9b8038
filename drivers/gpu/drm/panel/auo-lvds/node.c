// SPDX-License-Identifier: GPL-2.0-only

#include <linux/device.h>
#include <linux/media-bus-format.h>
#include <linux/of.h>
#include <linux/of_graph.h>
#include <linux/property.h>

#include <drm/drm_of.h>
#include <drm/drm_panel.h>

#include "node.h"

static const char *present(struct device_node *np, const char *name)
{
	return of_property_present(np, name) ? name : NULL;
}

/* Given two unmarked ports, transmitters fall back to one channel without a word. */
static bool ports_are_marked(struct device_node *np)
{
	unsigned int id, odd = 0, even = 0, ports = 0;

	for (id = 0; id < 2; id++) {
		struct device_node *port = of_graph_get_port_by_id(np, id);

		if (!port)
			continue;

		ports++;
		odd |= of_property_read_bool(port, "dual-lvds-odd-pixels") << id;
		even |= of_property_read_bool(port, "dual-lvds-even-pixels") << id;
		of_node_put(port);
	}

	return ports < 2 || (odd == BIT(0) && even == BIT(1)) || (odd == BIT(1) && even == BIT(0));
}

int auo_lvds_node_read(struct auo_lvds_node *node, struct device *dev)
{
	struct device_node *np = dev->of_node, *bus;
	int ret;

	node->named = device_get_match_data(dev);
	node->led_property = present(np, "pwms") ?: present(np, "backlight-enable-gpios");
	if (node->led_property && present(np, "backlight"))
		return dev_err_probe(dev, -EINVAL,
				     "backlight: expected either it, or pwms and backlight-enable-gpios\n");

	if (node->led_property || present(np, "backlight"))
		node->get_lamp = node->led_property ? auo_lvds_led_get : auo_lvds_external_get;
	else if (present(np, "backlight-supply"))
		return dev_err_probe(dev, -EINVAL,
				     "backlight-supply: expected backlight, pwms or backlight-enable-gpios with it\n");

	node->led_property = node->led_property ?: present(np, "backlight-supply");
	if (node->named && !node->named->has_leds && node->led_property)
		return dev_err_probe(dev, -EINVAL,
				     "%s: is for LED models; expected backlight on the CCFL %s\n",
				     node->led_property, node->named->name);

	bus = of_parse_phandle(np, "ddc-i2c-bus", 0);
	node->has_ddc = bus;
	of_node_put(bus);
	if (!node->has_ddc &&
	    (!node->named || present(np, "ddc-i2c-bus") || present(np, "edid-supply")))
		return dev_err_probe(dev, -EINVAL, "ddc-i2c-bus: expected the EDID's bus, for %s\n",
				     node->named ? "a read at probe" : "auo,b17-lvds");

	if (!ports_are_marked(np))
		return dev_err_probe(dev, -EINVAL,
				     "ports: expected dual-lvds-odd-pixels on one, dual-lvds-even-pixels on the other\n");

	ret = drm_of_get_panel_orientation(np, &node->orientation);
	if (ret)
		return dev_err_probe(dev, ret, "rotation: expected 0, 90, 180 or 270\n");

	if (!present(np, "data-mapping"))
		return 0;

	/* JEIDA-24 only adds a pair for the low bits, which can be left unwired. */
	ret = drm_of_lvds_get_data_mapping(np);
	if (ret != MEDIA_BUS_FMT_RGB666_1X7X3_SPWG && ret != MEDIA_BUS_FMT_RGB888_1X7X4_JEIDA)
		return dev_err_probe(dev, -EINVAL,
				     "data-mapping: expected jeida-18 or jeida-24, as the panel's three pairs take the top 6 bits\n");
	node->bus_format = ret;

	return 0;
}
