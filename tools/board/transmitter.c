// SPDX-License-Identifier: GPL-2.0-only
/*
 * Stand-ins for two SoCs' LVDS transmitters, with their drivers' order of calls.
 * The STM32MP25's sends before it prepares the panel, and stops after it has
 * unprepared it. That of R-Car's D3, E3 and G2E stops only with its CRTC.
 */

#include <linux/module.h>
#include <linux/of_graph.h>
#include <linux/property.h>

#include <drm/drm_atomic_state_helper.h>
#include <drm/drm_bridge.h>
#include <drm/drm_modeset_helper_vtables.h>
#include <drm/drm_panel.h>
#include <drm/drm_probe_helper.h>

#include "wires.h"

struct transmitter {
	struct drm_bridge bridge;
	struct drm_bridge *next;
	struct drm_panel *panel;
	struct drm_connector connector;
};

static struct transmitter *to_transmitter(struct drm_bridge *bridge)
{
	return container_of(bridge, struct transmitter, bridge);
}

static int stm_get_modes(struct drm_connector *connector)
{
	return drm_panel_get_modes(container_of(connector, struct transmitter, connector)->panel,
				   connector);
}

static const struct drm_connector_helper_funcs stm_connector_helper_funcs = {
	.get_modes = stm_get_modes,
};

static const struct drm_connector_funcs stm_connector_funcs = {
	.reset = drm_atomic_helper_connector_reset,
	.fill_modes = drm_helper_probe_single_connector_modes,
	.destroy = drm_connector_cleanup,
	.atomic_duplicate_state = drm_atomic_helper_connector_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_connector_destroy_state,
};

/* It makes the connector itself, and has no panel bridge. */
static int stm_attach(BRIDGE_ATTACH_ARGUMENTS)
{
	struct drm_connector *connector = &to_transmitter(bridge)->connector;
	int ret;

	ret = drm_connector_init(bridge->dev, connector, &stm_connector_funcs,
				 DRM_MODE_CONNECTOR_LVDS);
	if (ret)
		return ret;

	drm_connector_helper_add(connector, &stm_connector_helper_funcs);

	return drm_connector_attach_encoder(connector, bridge->encoder);
}

static void stm_enable(struct drm_bridge *bridge, struct drm_atomic_commit *state)
{
	vboard_set(WIRE_TX, true);
	drm_panel_prepare(to_transmitter(bridge)->panel);
	drm_panel_enable(to_transmitter(bridge)->panel);
}

static void stm_disable(struct drm_bridge *bridge, struct drm_atomic_commit *state)
{
	drm_panel_disable(to_transmitter(bridge)->panel);
	drm_panel_unprepare(to_transmitter(bridge)->panel);
	vboard_set(WIRE_TX, false);
}

static const struct drm_bridge_funcs stm_funcs = {
	.attach = stm_attach,
	.atomic_enable = stm_enable,
	.atomic_disable = stm_disable,
	.atomic_create_state = drm_atomic_helper_bridge_create_state,
	.atomic_duplicate_state = drm_atomic_helper_bridge_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_bridge_destroy_state,
};

static int rcar_attach(BRIDGE_ATTACH_ARGUMENTS)
{
	return drm_bridge_attach(bridge->encoder, to_transmitter(bridge)->next, bridge, flags);
}

static void rcar_enable(struct drm_bridge *bridge, struct drm_atomic_commit *state)
{
	vboard_set(WIRE_TX, true);
}

static void rcar_crtc_stopped(void)
{
	vboard_set(WIRE_TX, false);
}

static const struct drm_bridge_funcs rcar_funcs = {
	.attach = rcar_attach,
	.atomic_enable = rcar_enable,
	.atomic_create_state = drm_atomic_helper_bridge_create_state,
	.atomic_duplicate_state = drm_atomic_helper_bridge_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_bridge_destroy_state,
};

static void put_panel(void *panel)
{
	drm_panel_put(panel);
}

/* It resets the hardware once it has found the panel. */
static int stm_find_panel(struct transmitter *transmitter, struct device *dev)
{
	struct device_node *np = of_graph_get_remote_node(dev->of_node, 1, 0);

	transmitter->panel = of_drm_find_panel(np);
	of_node_put(np);
	if (IS_ERR(transmitter->panel))
		return PTR_ERR(transmitter->panel);

	vboard_set(WIRE_TX, false);

	return devm_add_action_or_reset(dev, put_panel, transmitter->panel);
}

static int rcar_find_panel(struct transmitter *transmitter, struct device *dev)
{
	transmitter->next = devm_drm_of_get_bridge(dev, dev->of_node, 1, 0);
	vboard_on_fall(WIRE_STREAM, rcar_crtc_stopped);

	return PTR_ERR_OR_ZERO(transmitter->next);
}

static int transmitter_probe(struct platform_device *pdev)
{
	const struct drm_bridge_funcs *funcs = device_get_match_data(&pdev->dev);
	struct transmitter *transmitter;
	struct device *dev = &pdev->dev;
	int ret;

	transmitter = devm_drm_bridge_alloc(dev, struct transmitter, bridge, funcs);
	if (IS_ERR(transmitter))
		return PTR_ERR(transmitter);

	ret = funcs == &stm_funcs ? stm_find_panel(transmitter, dev) :
				    rcar_find_panel(transmitter, dev);
	if (ret)
		return ret;

	transmitter->bridge.of_node = dev->of_node;

	return devm_drm_bridge_add(dev, &transmitter->bridge);
}

static const struct of_device_id transmitter_match[] = {
	{ .compatible = "st,stm32mp25-lvds", .data = &stm_funcs },
	{ .compatible = "renesas,r8a774c0-lvds", .data = &rcar_funcs },
	{ }
};

static struct platform_driver transmitter_driver = {
	.probe = transmitter_probe,
	.driver = {
		.name = "vboard-transmitter",
		.of_match_table = transmitter_match,
	},
};

/* There is no exit: a wire keeps a pointer into this module. */
static int __init transmitter_init(void)
{
	return platform_driver_register(&transmitter_driver);
}
module_init(transmitter_init);

MODULE_DESCRIPTION("SoC transmitters of the virtual LVDS board");
MODULE_LICENSE("GPL");
