// SPDX-License-Identifier: GPL-2.0-only
/* The habits in this file were read from those drivers in Linux 6.1, 6.12 and 7.3. */

#include <linux/device.h>
#include <linux/of.h>
#include <linux/of_graph.h>
#include <linux/string.h>

#include "../rail.h"
#include "transmitter.h"

/**
 * struct auo_lvds_habits - those of one transmitter's driver
 * @span: when it sends. That of lvds-codec and of tidss depends on the tree instead.
 * @resets: its probe stops the video
 * @reset_pin: but only through this pin; or NULL
 * @must_stay_bound: it frees its connector while DRM still has it
 */
struct auo_lvds_habits {
	enum auo_lvds_video_span span;
	bool resets;
	const char *reset_pin;
	bool must_stay_bound;
};

static const struct auo_lvds_habits auo_lvds_lvds_codec = {
	.resets = true,
	.reset_pin = "powerdown",
};

static const struct auo_lvds_habits auo_lvds_sn65dsi83 = { .resets = true, .reset_pin = "enable" };
static const struct auo_lvds_habits auo_lvds_dsi_bridge = { .resets = true, .reset_pin = "reset" };
static const struct auo_lvds_habits auo_lvds_imx_ldb = { .resets = true, .must_stay_bound = true };
static const struct auo_lvds_habits auo_lvds_stm = { .span = AUO_LVDS_SPAN_CRTC, .resets = true };
static const struct auo_lvds_habits auo_lvds_rcar = { .span = AUO_LVDS_SPAN_UNTIL_CRTC };
static const struct auo_lvds_habits auo_lvds_tidss = { .resets = true };

static const struct of_device_id auo_lvds_transmitters[] = {
	{ .compatible = "fsl,imx53-ldb", .data = &auo_lvds_imx_ldb },
	{ .compatible = "fsl,imx6q-ldb", .data = &auo_lvds_imx_ldb },
	{ .compatible = "lontium,lt9211", .data = &auo_lvds_dsi_bridge },
	{ .compatible = "lvds-encoder", .data = &auo_lvds_lvds_codec },
	{ .compatible = "renesas,r8a774c0-lvds", .data = &auo_lvds_rcar },
	{ .compatible = "renesas,r8a77990-lvds", .data = &auo_lvds_rcar },
	{ .compatible = "renesas,r8a77995-lvds", .data = &auo_lvds_rcar },
	{ .compatible = "st,stm32mp25-lvds", .data = &auo_lvds_stm },
	{ .compatible = "thine,thc63lvdm83d", .data = &auo_lvds_lvds_codec },
	{ .compatible = "ti,am625-dss", .data = &auo_lvds_tidss },
	{ .compatible = "ti,sn65dsi83", .data = &auo_lvds_sn65dsi83 },
	{ .compatible = "ti,sn65dsi84", .data = &auo_lvds_sn65dsi83 },
	{ .compatible = "toshiba,tc358765", .data = &auo_lvds_dsi_bridge },
	{ .compatible = "toshiba,tc358775", .data = &auo_lvds_dsi_bridge },
	{ }
};

/* These start their parallel output after prepare, and stop it before unprepare. */
static const char * const auo_lvds_timely_controllers[] = {
	"brcm,bcm2835-dpi",
	"nvidia,tegra114-dc",
	"nvidia,tegra20-dc",
	"nvidia,tegra30-dc",
	"ti,dra7-dss",
	"ti,omap2-dss",
	"ti,omap3-dss",
	"ti,omap4-dss",
	"ti,omap5-dss",
	NULL
};

struct device_node *auo_lvds_remote_device_node(struct device_node *endpoint)
{
	struct device_node *np = of_graph_get_remote_port_parent(endpoint);

	/* Ports may belong to the node of a channel, which is no device. */
	while (np && !of_property_present(np, "compatible"))
		np = of_get_next_parent(np);

	return np;
}

struct device_node *auo_lvds_feeder_node(struct device_node *np)
{
	struct device_node *endpoint, *feeder;

	if (!of_graph_is_present(np))
		return NULL;

	endpoint = of_graph_get_endpoint_by_regs(np, 0, -1);
	feeder = endpoint ? auo_lvds_remote_device_node(endpoint) : NULL;
	of_node_put(endpoint);

	return feeder;
}

/*
 * From the tree, and not from drm_panel's list: a follower that probes between
 * prepare and the start would be told at once that the panel is prepared.
 */
bool auo_lvds_has_follower(struct device *dev)
{
	struct device_node *np, *followed;
	bool found = false;

	for_each_node_with_property(np, "panel") {
		followed = of_parse_phandle(np, "panel", 0);
		if (followed == dev->of_node && of_device_is_available(np))
			found = true;
		of_node_put(followed);
	}

	return found;
}

static bool auo_lvds_has_pin(struct device_node *np, const char *id)
{
	char gpios[24], gpio[24];

	snprintf(gpios, sizeof(gpios), "%s-gpios", id);
	snprintf(gpio, sizeof(gpio), "%s-gpio", id);

	return of_property_present(np, gpios) || of_property_present(np, gpio);
}

static bool auo_lvds_is_fed_by(struct device_node *np, struct device_node *regulator)
{
	struct property *property;
	u32 phandle;

	for_each_property_of_node(np, property) {
		const char *suffix = strrchr(property->name, '-');

		if (suffix && !strcmp(suffix, "-supply") &&
		    !of_property_read_u32(np, property->name, &phandle) &&
		    phandle == regulator->phandle)
			return true;
	}

	return false;
}

/* Whether anything but @user can hold @regulator on: a consumer, or a regulator on its pin. */
static bool auo_lvds_is_shared(struct device_node *regulator, struct device_node *user)
{
	struct of_phandle_args own, other;
	bool has_switch = auo_lvds_regulator_has_switch(regulator, &own);
	bool shared = of_property_read_bool(regulator, "regulator-always-on");
	struct device_node *np;

	for (np = of_find_all_nodes(NULL); np; np = of_find_all_nodes(np)) {
		if (np == user || np == regulator || !of_device_is_available(np))
			continue;

		shared |= auo_lvds_is_fed_by(np, regulator);
		shared |= has_switch && auo_lvds_regulator_has_switch(np, &other) &&
			  auo_lvds_is_same_switch(&own, &other);
	}

	return shared;
}

/* Whether the supply of @user goes off whenever @user lets go of it. */
static bool auo_lvds_has_own_supply(struct device_node *user, const char *property,
				    unsigned int depth)
{
	struct device_node *np = of_parse_phandle(user, property, 0);
	struct of_phandle_args unused;
	bool own;

	own = np && depth < AUO_LVDS_MAX_CHAIN && !auo_lvds_is_shared(np, user) &&
	      (auo_lvds_regulator_has_switch(np, &unused) ||
	       auo_lvds_has_own_supply(np, "vin-supply", depth + 1));
	of_node_put(np);

	return own;
}

/* A node with an address and no size is on I2C, SPI or DSI, where each step takes time. */
static bool auo_lvds_is_chip_on_a_bus(struct device_node *np)
{
	struct device_node *bus = of_get_parent(np);
	u32 size_cells = 1;

	of_property_read_u32(bus, "#size-cells", &size_cells);
	of_node_put(bus);

	return !size_cells && of_property_present(np, "reg");
}

static enum auo_lvds_video_span auo_lvds_encoder_span(struct device_node *np, struct device *dev)
{
	struct device_node *feeder = auo_lvds_feeder_node(np);
	bool follows_chip = feeder && auo_lvds_is_chip_on_a_bus(feeder);
	bool is_fed_in_time = feeder &&
			      of_device_compatible_match(feeder, auo_lvds_timely_controllers);
	bool can_stop = auo_lvds_has_pin(np, "powerdown") ||
			auo_lvds_has_own_supply(np, "power-supply", 0);

	of_node_put(feeder);

	/* A chip starts after prepare. Its video may be late then, but is never unpowered. */
	if (follows_chip)
		return can_stop && !auo_lvds_has_follower(dev) ? AUO_LVDS_SPAN_OWN_BRIDGE :
								 AUO_LVDS_SPAN_HOOKS;

	return can_stop || is_fed_in_time ? AUO_LVDS_SPAN_HOOKS : AUO_LVDS_SPAN_CRTC;
}

/* TI's own 6.1 has no nodes for the OLDI transmitters, and starts them with the CRTC. */
static enum auo_lvds_video_span auo_lvds_tidss_span(struct device_node *np)
{
	struct device_node *oldi = of_get_child_by_name(np, "oldi-transmitters");

	of_node_put(oldi);

	return oldi ? AUO_LVDS_SPAN_HOOKS : AUO_LVDS_SPAN_CRTC;
}

bool auo_lvds_transmitter_is_bound(const struct auo_lvds_transmitter *transmitter)
{
	struct device *dev = get_dev_from_fwnode(of_fwnode_handle(transmitter->node));
	bool bound = dev && READ_ONCE(dev->driver);

	put_device(dev);

	return bound;
}

static void auo_lvds_transmitter_put_node(void *np)
{
	of_node_put(np);
}

int auo_lvds_transmitter_init(struct auo_lvds_transmitter *transmitter, struct device *dev)
{
	struct device_node *np = auo_lvds_feeder_node(dev->of_node);
	const struct of_device_id *id = of_match_node(auo_lvds_transmitters, np);
	const struct auo_lvds_habits *habits;
	int ret;

	transmitter->node = np;
	ret = devm_add_action_or_reset(dev, auo_lvds_transmitter_put_node, np);
	if (ret || !id)
		return ret;

	habits = id->data;
	transmitter->must_stay_bound = habits->must_stay_bound;
	transmitter->ends_splash = habits->resets &&
				   (!habits->reset_pin || auo_lvds_has_pin(np, habits->reset_pin));

	if (habits == &auo_lvds_lvds_codec)
		transmitter->span = auo_lvds_encoder_span(np, dev);
	else if (habits == &auo_lvds_tidss)
		transmitter->span = auo_lvds_tidss_span(np);
	else
		transmitter->span = habits->span;

	return 0;
}
