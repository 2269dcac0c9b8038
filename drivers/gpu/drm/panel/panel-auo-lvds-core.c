// SPDX-License-Identifier: GPL-2.0-only
/*
 * AU Optronics B170PW03, B170PW04, B170UW01, B173HW01 and B173HW02: 17-inch
 * dual-channel LVDS panels, whose power sequences have maxima as well as minima.
 */

#include <linux/debugfs.h>
#include <linux/media-bus-format.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/of_graph.h>
#include <linux/platform_device.h>
#include <linux/pm.h>
#include <linux/property.h>

#include <drm/drm_of.h>

#include "panel-auo-lvds.h"

static struct dentry *debugfs_dir;

static int auo_lvds_get_modes(struct drm_panel *panel, struct drm_connector *connector)
{
	struct drm_display_info *info = &connector->display_info;
	struct auo_lvds *auo = to_auo_lvds(panel);
	int count;

	auo_lvds_add_user(auo, connector->dev);

	/* First, because parsing an EDID resets the display info. */
	count = auo_lvds_add_modes(auo, connector);

	info->bpc = 6;
	info->width_mm = auo->model->width_mm;
	info->height_mm = auo->model->height_mm;
	drm_bus_flags_from_videomode(&auo->override, &info->bus_flags);
	info->bus_flags |= DRM_BUS_FLAG_DE_HIGH;

	return drm_display_info_set_bus_formats(info, &auo->bus_format, 1) ?: count;
}

static enum drm_panel_orientation auo_lvds_get_orientation(struct drm_panel *panel)
{
	struct auo_lvds *auo = to_auo_lvds(panel);

	/* This is asked as the connector is made: our first sign of a DRM device. */
	auo_lvds_add_bridge_user(auo);

	return auo->orientation;
}

static int auo_lvds_get_timings(struct drm_panel *panel, unsigned int num_timings,
				struct display_timing *timings)
{
	if (timings && num_timings)
		auo_lvds_fill_timing(to_auo_lvds(panel)->model, timings);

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

/* The first property that @model has no pin for, or NULL. */
static const char *unsuited_property(struct auo_lvds *auo, const struct auo_lvds_model *model)
{
	static const char * const led_only[] = {
		"pwms", "backlight-enable-gpios", "backlight-supply",
	};
	unsigned int i;

	for (i = 0; !model->has_leds && i < ARRAY_SIZE(led_only); i++)
		if (of_property_present(auo->dev->of_node, led_only[i]))
			return led_only[i];

	return NULL;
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

static int check_properties(struct auo_lvds *auo)
{
	const char *unsuited = auo->named ? unsuited_property(auo, auo->named) : NULL;
	struct device *dev = auo->dev;
	int ret;

	if (unsuited)
		return dev_err_probe(dev, -EINVAL,
				     "%s: is for LED models; expected backlight on the CCFL %s\n",
				     unsuited, auo->named->name);

	if (!ports_are_marked(dev->of_node))
		return dev_err_probe(dev, -EINVAL,
				     "ports: expected dual-lvds-odd-pixels on one, dual-lvds-even-pixels on the other\n");

	ret = drm_of_get_panel_orientation(dev->of_node, &auo->orientation);
	if (ret)
		return dev_err_probe(dev, ret, "rotation: expected 0, 90, 180 or 270\n");

	if (!of_property_present(dev->of_node, "data-mapping"))
		return 0;

	/* JEIDA-24 only adds a pair for the low bits, which can be left unwired. */
	ret = drm_of_lvds_get_data_mapping(dev->of_node);
	if (ret != MEDIA_BUS_FMT_RGB666_1X7X3_SPWG && ret != MEDIA_BUS_FMT_RGB888_1X7X4_JEIDA)
		return dev_err_probe(dev, -EINVAL,
				     "data-mapping: expected jeida-18 or jeida-24, as the panel's three pairs take the top 6 bits\n");
	auo->bus_format = ret;

	return 0;
}

static int adopt_model(struct auo_lvds *auo)
{
	const struct auo_lvds_model *model = auo->model;
	const char *unsuited = unsuited_property(auo, model);

	memcpy(auo->timeline.delays, model->delays, sizeof(auo->timeline.delays));
	auo->bus_format = auo->bus_format ?: model->bus_format;

	if (unsuited)
		return dev_err_probe(auo->dev, -EINVAL,
				     "EDID is of a CCFL %s, but %s is wired for an LED %s\n",
				     model->name, unsuited,
				     auo->named ? auo->named->name : "model");

	if (!auo->named)
		dev_info(auo->dev, "EDID is of a %s\n", model->name);
	else if (model != auo->named)
		dev_warn(auo->dev, "EDID is of a %s, not a %s; driving it as such\n", model->name,
			 auo->named->name);

	auo_lvds_read_override(auo);

	return 0;
}

static int auo_lvds_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct auo_lvds *auo;
	int ret;

	auo = devm_drm_panel_alloc(dev, struct auo_lvds, panel, &auo_lvds_funcs,
				   DRM_MODE_CONNECTOR_LVDS);
	if (IS_ERR(auo))
		return PTR_ERR(auo);

	platform_set_drvdata(pdev, auo);
	auo->dev = dev;
	auo->named = device_get_match_data(dev);
	auo->model = auo->named;
	spin_lock_init(&auo->timeline.lock);
	auo_lvds_strictest_delays(auo->timeline.delays);

	/* All that can defer comes first, and touches no pin. */
	ret = check_properties(auo) ?:
	      auo_lvds_power_get(auo) ?:
	      auo_lvds_edid_get(auo) ?:
	      auo_lvds_light_get(auo);
	if (ret)
		return ret;

	ret = auo_lvds_power_take_over(auo) ?:
	      auo_lvds_identify(auo) ?:
	      adopt_model(auo) ?:
	      auo_lvds_light_register(auo) ?:
	      auo_lvds_debugfs_add(auo, debugfs_dir);
	if (ret)
		return ret;

	drm_panel_add(&auo->panel);

	return 0;
}

static void auo_lvds_remove(struct platform_device *pdev)
{
	struct auo_lvds *auo = platform_get_drvdata(pdev);

	drm_panel_remove(&auo->panel);
	auo_lvds_unbind_consumers(auo);
}

static void auo_lvds_shutdown(struct platform_device *pdev)
{
	auo_lvds_power_shut_down(platform_get_drvdata(pdev));
}

static DEFINE_SIMPLE_DEV_PM_OPS(auo_lvds_pm_ops, auo_lvds_suspend, auo_lvds_resume);

static struct platform_driver auo_lvds_driver = {
	.probe = auo_lvds_probe,
	.remove = auo_lvds_remove,
	.shutdown = auo_lvds_shutdown,
	.driver = {
		.name = AUO_LVDS_NAME,
		.of_match_table = auo_lvds_of_match,
		.pm = pm_sleep_ptr(&auo_lvds_pm_ops),
		/* An EDID read may have to wait out the off time first. */
		.probe_type = PROBE_PREFER_ASYNCHRONOUS,
		/* Few controllers survive losing their panel. */
		.suppress_bind_attrs = true,
	},
};

static int __init auo_lvds_init(void)
{
	int ret;

	debugfs_dir = debugfs_create_dir(AUO_LVDS_NAME, NULL);
	ret = platform_driver_register(&auo_lvds_driver);
	if (ret)
		debugfs_remove(debugfs_dir);

	return ret;
}
module_init(auo_lvds_init);

static void __exit auo_lvds_exit(void)
{
	platform_driver_unregister(&auo_lvds_driver);
	debugfs_remove(debugfs_dir);
}
module_exit(auo_lvds_exit);

MODULE_DESCRIPTION("AU Optronics 17-inch dual-channel LVDS panels");
MODULE_LICENSE("GPL");
