// SPDX-License-Identifier: GPL-2.0-only
/*
 * AU Optronics B170PW03, B170PW04, B170UW01, B173HW01 and B173HW02: 17-inch
 * dual-channel LVDS panels, whose power sequences have maxima as well as minima.
 * sequence.c has a picture of the sequence.
 */

#include <linux/cleanup.h>
#include <linux/media-bus-format.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/of_graph.h>
#include <linux/platform_device.h>
#include <linux/pm.h>
#include <linux/property.h>

#include <drm/drm_of.h>

#include "core.h"
#include "status.h"

static inline struct auo_lvds *to_auo_lvds(struct drm_panel *panel)
{
	return container_of(panel, struct auo_lvds, panel);
}

static int auo_lvds_prepare(struct drm_panel *panel)
{
	struct auo_lvds *auo = to_auo_lvds(panel);
	int ret;

	guard(rwsem_read)(&auo->hooks_lock);
	if (auo->removed)
		return -ENODEV;

	ret = auo_lvds_guard_pin_module(&auo->guard);
	if (ret)
		return ret;

	ret = auo_lvds_sequence_prepare(&auo->sequence);
	if (ret)
		auo_lvds_guard_unpin_module(&auo->guard);

	return ret;
}

static int auo_lvds_enable(struct drm_panel *panel)
{
	struct auo_lvds *auo = to_auo_lvds(panel);
	int ret;

	guard(rwsem_read)(&auo->hooks_lock);
	if (auo->removed)
		return -ENODEV;

	ret = auo_lvds_sequence_enable(&auo->sequence);

	/* Last, as a warning on a serial console takes milliseconds. */
	auo_lvds_running_mode_check(&auo->running_mode);

	return ret;
}

static int auo_lvds_disable(struct drm_panel *panel)
{
	struct auo_lvds *auo = to_auo_lvds(panel);

	guard(rwsem_read)(&auo->hooks_lock);
	if (auo->removed)
		return 0;

	auo_lvds_running_mode_forget(&auo->running_mode);
	auo_lvds_sequence_disable(&auo->sequence);

	return 0;
}

static int auo_lvds_unprepare(struct drm_panel *panel)
{
	struct auo_lvds *auo = to_auo_lvds(panel);

	guard(rwsem_read)(&auo->hooks_lock);
	if (auo->removed)
		return 0;

	auo_lvds_sequence_unprepare(&auo->sequence);
	auo_lvds_guard_unpin_module(&auo->guard);

	return 0;
}

static int auo_lvds_get_modes(struct drm_panel *panel, struct drm_connector *connector)
{
	struct auo_lvds *auo = to_auo_lvds(panel);

	guard(rwsem_read)(&auo->hooks_lock);
	if (auo->removed)
		return 0;

	auo_lvds_guard_add_user(&auo->guard, connector->dev);
	auo_lvds_running_mode_add_connector(&auo->running_mode, connector);

	return auo_lvds_modes_add(&auo->modes, connector);
}

static enum drm_panel_orientation auo_lvds_get_orientation(struct drm_panel *panel)
{
	struct auo_lvds *auo = to_auo_lvds(panel);

	guard(rwsem_read)(&auo->hooks_lock);
	if (auo->removed)
		return auo->node.orientation;

	/* This is called as the connector is made, and so before any other hook. */
	auo_lvds_guard_add_bridge_user(&auo->guard);

	return auo->node.orientation;
}

static int auo_lvds_get_timings(struct drm_panel *panel, unsigned int num_timings,
				struct display_timing *timings)
{
	struct auo_lvds *auo = to_auo_lvds(panel);

	if (timings && num_timings)
		auo_lvds_timing_ranges(auo->model, timings);

	return 1;
}

static const struct drm_panel_funcs auo_lvds_funcs = {
	.prepare = auo_lvds_prepare,
	.enable = auo_lvds_enable,
	.disable = auo_lvds_disable,
	.unprepare = auo_lvds_unprepare,
	.get_modes = auo_lvds_get_modes,
	.get_orientation = auo_lvds_get_orientation,
	.get_timings = auo_lvds_get_timings,
};

/* For a message about a node that needs LEDs: the property that says so. */
static const char *auo_lvds_led_property(struct device_node *np)
{
	if (of_property_present(np, "pwms"))
		return "pwms";

	if (of_property_present(np, "backlight-enable-gpios"))
		return "backlight-enable-gpios";

	return "backlight-supply";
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

	node->needs_leds = has_led_pins || has_vled;
	if (node->needs_leds && node->model && !node->model->has_leds)
		return dev_err_probe(dev, -EINVAL,
				     "%s: is for LED models; expected backlight on the CCFL %s\n",
				     auo_lvds_led_property(np), node->model->name);

	return 0;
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

static int auo_lvds_parse_data_mapping(struct auo_lvds_node *node, struct device *dev)
{
	int format;

	if (!of_property_present(dev->of_node, "data-mapping"))
		return 0;

	/* JEIDA-24 only adds a pair for the low bits, which can be left unwired. */
	format = drm_of_lvds_get_data_mapping(dev->of_node);
	if (format != MEDIA_BUS_FMT_RGB666_1X7X3_SPWG && format != MEDIA_BUS_FMT_RGB888_1X7X4_JEIDA)
		return dev_err_probe(dev, -EINVAL,
				     "data-mapping: expected jeida-18 or jeida-24, as the panel's three pairs take the top 6 bits\n");

	node->bus_format = format;

	return 0;
}

/* Find the node's own mistakes, which a deferral for a supplier would otherwise hide. */
static int auo_lvds_parse_node(struct auo_lvds_node *node, struct device *dev)
{
	int ret;

	node->model = device_get_match_data(dev);

	ret = auo_lvds_parse_backlight(node, dev);
	if (ret)
		return ret;

	ret = auo_lvds_parse_ddc(node, dev);
	if (ret)
		return ret;

	ret = auo_lvds_check_ports(dev);
	if (ret)
		return ret;

	ret = drm_of_get_panel_orientation(dev->of_node, &node->orientation);
	if (ret)
		return dev_err_probe(dev, ret, "rotation: expected 0, 90, 180 or 270\n");

	return auo_lvds_parse_data_mapping(node, dev);
}

/*
 * Any of these may defer the probe, and none switches anything. A deferral frees
 * what was got before it, and a freed GPIO may fall. So the GPIOs come late, and
 * the one that switches VDD last.
 */
static int auo_lvds_get_suppliers(struct auo_lvds *auo, struct device *dev)
{
	int ret;

	ret = auo_lvds_vdd_get(&auo->vdd, dev, &auo->timeline);
	if (ret)
		return ret;

	ret = auo_lvds_ddc_get(&auo->ddc, dev, &auo->vdd);
	if (ret)
		return ret;

	ret = auo_lvds_backlight_get(&auo->backlight, dev, &auo->timeline, auo->node.wiring);
	if (ret)
		return ret;

	return auo_lvds_vdd_get_load_switch(&auo->vdd);
}

static void auo_lvds_set_model(struct auo_lvds *auo, const struct auo_lvds_model *model)
{
	auo->model = model;
	auo_lvds_timeline_set_model(&auo->timeline, model);
}

/* Hold the model that the EDID names against the node. */
static int auo_lvds_check_fitted_model(struct auo_lvds *auo, struct device *dev)
{
	const struct auo_lvds_model *named = auo->node.model;
	const struct auo_lvds_model *fitted = auo->model;

	if (auo->node.needs_leds && !fitted->has_leds)
		return dev_err_probe(dev, -EINVAL,
				     "EDID is of a CCFL %s, but %s is wired for an LED %s\n",
				     fitted->name, auo_lvds_led_property(dev->of_node),
				     named ? named->name : "model");

	if (!named)
		dev_info(dev, "EDID is of a %s\n", fitted->name);
	else if (fitted != named)
		dev_warn(dev, "EDID is of a %s, not a %s; driving it as such\n", fitted->name,
			 named->name);

	return 0;
}

/* Settle which model is fitted. Sets @own_edid only if there is an EDID of that model. */
static int auo_lvds_identify(struct auo_lvds *auo, struct device *dev,
			     const struct drm_edid **own_edid)
{
	const struct auo_lvds_model *named = auo->node.model;
	const struct auo_lvds_model *fitted = NULL;
	char reason[AUO_LVDS_EDID_REASON_SIZE];
	const struct drm_edid *drm_edid;

	if (!auo->node.has_ddc) {
		auo_lvds_set_model(auo, named);
		return 0;
	}

	drm_edid = auo_lvds_edid_read(&auo->ddc, !named, reason);
	if (drm_edid)
		fitted = auo_lvds_edid_find_model(drm_edid, reason);

	if (fitted) {
		*own_edid = drm_edid;
		auo_lvds_set_model(auo, fitted);
		return auo_lvds_check_fitted_model(auo, dev);
	}

	if (!named)
		return dev_err_probe(dev, -EINVAL, "EDID %s\n", reason);

	dev_warn(dev, "EDID %s; assuming a %s\n", reason, named->name);
	auo_lvds_set_model(auo, named);

	return 0;
}

static int auo_lvds_probe(struct platform_device *pdev)
{
	const struct drm_edid *drm_edid = NULL;
	struct device *dev = &pdev->dev;
	struct auo_lvds *auo;
	u32 bus_format;
	int ret;

	auo = devm_drm_panel_alloc(dev, struct auo_lvds, panel, &auo_lvds_funcs,
				   DRM_MODE_CONNECTOR_LVDS);
	if (IS_ERR(auo))
		return PTR_ERR(auo);

	platform_set_drvdata(pdev, auo);
	init_rwsem(&auo->hooks_lock);
	auo_lvds_timeline_init(&auo->timeline, dev_name(dev));
	auo_lvds_sequence_init(&auo->sequence, &auo->timeline, &auo->vdd, &auo->backlight);
	auo_lvds_guard_init(&auo->guard, dev);

	ret = auo_lvds_parse_node(&auo->node, dev);
	if (ret)
		return ret;

	ret = auo_lvds_transmitter_init(&auo->sequence.transmitter, dev, &auo->vdd);
	if (ret)
		return ret;

	ret = auo_lvds_get_suppliers(auo, dev);
	if (ret)
		return ret;

	ret = auo_lvds_realtime_init(&auo->sequence.realtime, dev, auo->backlight.worker->task);
	if (ret)
		return ret;

	/* Nothing defers from here on, so pins may be switched. */
	ret = auo_lvds_sequence_take_over(&auo->sequence, dev);
	if (ret)
		return ret;

	/* After the take-over, as reading the EDID may switch VDD, which a splash may be using. */
	ret = auo_lvds_identify(auo, dev, &drm_edid);
	if (ret)
		return ret;

	bus_format = auo->node.bus_format ? auo->node.bus_format : auo->model->bus_format;
	auo_lvds_modes_init(&auo->modes, dev, auo->model, drm_edid, bus_format);

	ret = auo_lvds_running_mode_init(&auo->running_mode, dev, auo->model);
	if (ret)
		return ret;

	ret = auo_lvds_backlight_register(&auo->backlight, dev);
	if (ret)
		return ret;

	auo_lvds_status_add(auo);
	drm_panel_add(&auo->panel);

	return 0;
}

/* The panel is powered down after this, by the devm action of auo_lvds_sequence_take_over(). */
static void auo_lvds_remove(struct platform_device *pdev)
{
	struct auo_lvds *auo = platform_get_drvdata(pdev);

	drm_panel_remove(&auo->panel);
	auo_lvds_guard_unbind_users(&auo->guard);

	down_write(&auo->hooks_lock);
	auo->removed = true;
	up_write(&auo->hooks_lock);

	auo_lvds_guard_unpin_module(&auo->guard);
	auo_lvds_status_remove(auo);
}

static void auo_lvds_shutdown(struct platform_device *pdev)
{
	struct auo_lvds *auo = platform_get_drvdata(pdev);

	auo_lvds_sequence_shutdown(&auo->sequence);
}

static int auo_lvds_suspend(struct device *dev)
{
	struct auo_lvds *auo = dev_get_drvdata(dev);

	auo_lvds_sequence_suspend(&auo->sequence);

	return 0;
}

/* Late, as a controller that is not linked to us, or another consumer, may yet drop VDD. */
static int auo_lvds_suspend_late(struct device *dev)
{
	struct auo_lvds *auo = dev_get_drvdata(dev);

	auo_lvds_timeline_suspend(&auo->timeline);

	return 0;
}

static int auo_lvds_resume(struct device *dev)
{
	struct auo_lvds *auo = dev_get_drvdata(dev);

	auo_lvds_sequence_resume(&auo->sequence);

	return 0;
}

/*
 * The image's timestamps say nothing of what happened to the panel since. Drop
 * them early, as a controller that is not linked to us may be restored first.
 */
static int auo_lvds_restore_early(struct device *dev)
{
	struct auo_lvds *auo = dev_get_drvdata(dev);

	auo_lvds_timeline_restart(&auo->timeline);

	return 0;
}

static int auo_lvds_restore(struct device *dev)
{
	struct auo_lvds *auo = dev_get_drvdata(dev);

	auo_lvds_sequence_restore(&auo->sequence);

	return 0;
}

static void auo_lvds_complete(struct device *dev)
{
	struct auo_lvds *auo = dev_get_drvdata(dev);

	auo_lvds_sequence_complete(&auo->sequence);
}

static const struct dev_pm_ops auo_lvds_pm_ops = {
	.suspend = auo_lvds_suspend,
	.suspend_late = auo_lvds_suspend_late,
	.resume = auo_lvds_resume,
	.freeze = auo_lvds_suspend,
	.thaw = auo_lvds_resume,
	.poweroff = auo_lvds_suspend,
	.restore_early = auo_lvds_restore_early,
	.restore = auo_lvds_restore,
	.complete = auo_lvds_complete,
};

static struct platform_driver auo_lvds_driver = {
	.probe = auo_lvds_probe,
	.remove = auo_lvds_remove,
	.shutdown = auo_lvds_shutdown,
	.driver = {
		.name = AUO_LVDS_DRIVER_NAME,
		.of_match_table = auo_lvds_of_match,
		.pm = pm_sleep_ptr(&auo_lvds_pm_ops),
		/* An EDID read may have to wait out VDD's off time first. */
		.probe_type = PROBE_PREFER_ASYNCHRONOUS,
		/* Few controllers survive losing their panel. */
		.suppress_bind_attrs = true,
	},
};

static int __init auo_lvds_init(void)
{
	int ret;

	auo_lvds_status_init();

	ret = platform_driver_register(&auo_lvds_driver);
	if (ret) {
		auo_lvds_status_exit();
		return ret;
	}

	auo_lvds_guard_wait_for_users();

	return 0;
}
module_init(auo_lvds_init);

static void __exit auo_lvds_exit(void)
{
	auo_lvds_guard_wait_for_users();
	platform_driver_unregister(&auo_lvds_driver);
	auo_lvds_status_exit();
}
module_exit(auo_lvds_exit);

MODULE_DESCRIPTION("AU Optronics 17-inch dual-channel LVDS panels");
MODULE_LICENSE("GPL");
