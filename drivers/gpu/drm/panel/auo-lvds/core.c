// SPDX-License-Identifier: GPL-2.0-only
/*
 * AU Optronics B170PW03, B170PW04, B170UW01, B173HW01 and B173HW02: 17-inch
 * dual-channel LVDS panels, whose power sequences have maxima as well as minima.
 * sequence.c has a picture of the sequence.
 */

#include <linux/cleanup.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/pm.h>

#include "core.h"
#include "extras.h"

static inline struct auo_lvds *to_auo_lvds(struct drm_panel *panel)
{
	return container_of(panel, struct auo_lvds, panel);
}

static int auo_lvds_prepare(struct drm_panel *panel)
{
	struct auo_lvds *auo = to_auo_lvds(panel);

	guard(rwsem_read)(&auo->hooks_lock);
	if (auo->removed)
		return -ENODEV;

	if (auo_lvds_extras.prepare)
		return auo_lvds_extras.prepare(auo);

	auo_lvds_sequence_prepare(&auo->sequence);

	/* DRM has no later hook before the transmitter sends. */
	return auo_lvds_sequence_output_starts(&auo->sequence);
}

static int auo_lvds_enable(struct drm_panel *panel)
{
	struct auo_lvds *auo = to_auo_lvds(panel);
	int ret;

	guard(rwsem_read)(&auo->hooks_lock);
	if (auo->removed)
		return -ENODEV;

	if (auo_lvds_extras.enable)
		return auo_lvds_extras.enable(auo);

	ret = auo_lvds_sequence_enable(&auo->sequence);
	if (ret)
		return ret;

	auo_lvds_sequence_pixels_run(&auo->sequence);
	auo_lvds_backlight_flush(&auo->backlight);

	return 0;
}

static int auo_lvds_disable(struct drm_panel *panel)
{
	struct auo_lvds *auo = to_auo_lvds(panel);

	guard(rwsem_read)(&auo->hooks_lock);
	if (auo->removed)
		return 0;

	if (auo_lvds_extras.disable)
		auo_lvds_extras.disable(auo);
	else
		auo_lvds_sequence_disable(&auo->sequence);

	return 0;
}

static int auo_lvds_unprepare(struct drm_panel *panel)
{
	struct auo_lvds *auo = to_auo_lvds(panel);

	guard(rwsem_read)(&auo->hooks_lock);
	if (auo->removed)
		return 0;

	if (auo_lvds_extras.unprepare)
		auo_lvds_extras.unprepare(auo);
	else
		auo_lvds_sequence_output_stopped(&auo->sequence);

	return 0;
}

static int auo_lvds_get_modes(struct drm_panel *panel, struct drm_connector *connector)
{
	struct auo_lvds *auo = to_auo_lvds(panel);

	if (auo_lvds_extras.connect)
		auo_lvds_extras.connect(auo, connector);

	guard(rwsem_read)(&auo->hooks_lock);
	if (auo->removed)
		return 0;

	return auo_lvds_modes_add(&auo->modes, connector);
}

static enum drm_panel_orientation auo_lvds_get_orientation(struct drm_panel *panel)
{
	struct auo_lvds *auo = to_auo_lvds(panel);

	/* This is called as the connector is made, and so before any other hook. */
	if (auo_lvds_extras.connect)
		auo_lvds_extras.connect(auo, NULL);

	return auo->node.orientation;
}

static int auo_lvds_get_timings(struct drm_panel *panel, unsigned int num_timings,
				struct display_timing *timings)
{
	struct auo_lvds *auo = to_auo_lvds(panel);

	guard(rwsem_read)(&auo->hooks_lock);
	if (auo->removed)
		return 0;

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

	ret = auo_lvds_ddc_get(&auo->ddc, dev, &auo->timeline, &auo->vdd);
	if (ret)
		return ret;

	ret = auo_lvds_backlight_get(&auo->backlight, dev, &auo->timeline, &auo->vdd,
				     auo->node.wiring, &auo->node.levels, &auo->node.strictest);
	if (ret)
		return ret;

	return auo_lvds_vdd_get_load_switch(&auo->vdd);
}

static int auo_lvds_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	const struct drm_edid *drm_edid;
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
	auo_lvds_sequence_init(&auo->sequence, dev, &auo->timeline, &auo->vdd, &auo->backlight);

	ret = auo_lvds_extras.probe ? auo_lvds_extras.probe(auo) : 0;
	if (ret)
		return ret;

	ret = auo_lvds_node_parse(&auo->node, dev);
	if (ret)
		return ret;

	/* Until the EDID has told which model is fitted. */
	auo_lvds_timeline_set_model(&auo->timeline, &auo->node.strictest);

	ret = auo_lvds_get_suppliers(auo, dev);
	if (ret)
		return ret;

	/* Nothing defers from here on, so pins may be switched. */
	ret = auo_lvds_sequence_take_over(&auo->sequence);
	if (ret)
		return ret;

	/* After the take-over, as reading the EDID may switch VDD, which a splash may be using. */
	ret = auo_lvds_edid_identify(&auo->ddc, &auo->node, &auo->model, &drm_edid);
	if (ret)
		return ret;

	auo_lvds_timeline_set_model(&auo->timeline, auo->model);
	bus_format = auo->node.bus_format ? auo->node.bus_format : auo->model->bus_format;
	auo_lvds_modes_init(&auo->modes, dev, auo->model, drm_edid, bus_format);

	ret = auo_lvds_backlight_register(&auo->backlight, dev);
	if (ret)
		return ret;

	ret = auo_lvds_extras.add ? auo_lvds_extras.add(auo) : 0;
	if (ret)
		return ret;

	drm_panel_add(&auo->panel);

	return 0;
}

/* The panel is powered down after this, by the devm action of auo_lvds_sequence_take_over(). */
static void auo_lvds_remove(struct platform_device *pdev)
{
	struct auo_lvds *auo = platform_get_drvdata(pdev);

	drm_panel_remove(&auo->panel);
	if (auo_lvds_extras.remove)
		auo_lvds_extras.remove(auo);

	down_write(&auo->hooks_lock);
	auo->removed = true;
	up_write(&auo->hooks_lock);
}

static void auo_lvds_shutdown(struct platform_device *pdev)
{
	struct auo_lvds *auo = platform_get_drvdata(pdev);

	if (auo_lvds_extras.quiesce)
		auo_lvds_extras.quiesce(auo);
	auo_lvds_sequence_shutdown(&auo->sequence);
}

static int auo_lvds_suspend(struct device *dev)
{
	struct auo_lvds *auo = dev_get_drvdata(dev);

	if (auo_lvds_extras.quiesce)
		auo_lvds_extras.quiesce(auo);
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
	if (auo_lvds_extras.register_driver)
		return auo_lvds_extras.register_driver(&auo_lvds_driver);

	return platform_driver_register(&auo_lvds_driver);
}
module_init(auo_lvds_init);

static void __exit auo_lvds_exit(void)
{
	if (auo_lvds_extras.unregister_driver)
		auo_lvds_extras.unregister_driver(&auo_lvds_driver);
	else
		platform_driver_unregister(&auo_lvds_driver);
}
module_exit(auo_lvds_exit);

MODULE_DESCRIPTION("AU Optronics 17-inch dual-channel LVDS panels");
MODULE_LICENSE("GPL");
