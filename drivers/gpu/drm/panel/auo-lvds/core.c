// SPDX-License-Identifier: GPL-2.0-only
/*
 * AU Optronics B170PW03, B170PW04, B170UW01, B173HW01 and B173HW02: 17-inch
 * dual-channel LVDS panels, whose power sequences have maxima as well as minima.
 */

#include <linux/debugfs.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/pm.h>
#include <linux/seq_file.h>

#include <drm/drm_panel.h>

#include "ddc.h"
#include "edid.h"
#include "guard.h"
#include "modes.h"
#include "node.h"
#include "sequence.h"
#include "timing.h"

#define DRIVER_NAME "panel-auo-lvds"

struct auo_lvds {
	struct drm_panel panel;
	const struct auo_lvds_model *model;
	const char *identified_by;
	struct auo_lvds_node node;
	struct auo_lvds_modes modes;
	struct auo_lvds_timeline timeline;
	struct auo_lvds_vdd vdd;
	struct auo_lvds_light light;
	struct auo_lvds_ddc ddc;
	struct auo_lvds_sequence sequence;
	struct auo_lvds_guard guard;
};

#define to_auo_lvds(pointer)	container_of(pointer, struct auo_lvds, panel)
#define to_sequence(dev)	(&((struct auo_lvds *)dev_get_drvdata(dev))->sequence)

static struct dentry *debugfs_dir;

static int auo_lvds_prepare(struct drm_panel *panel)
{
	struct auo_lvds *auo = to_auo_lvds(panel);
	int ret;

	if (!auo_lvds_guard_hold(&auo->guard))
		return -ENODEV;

	ret = auo_lvds_sequence_prepare(&auo->sequence);

	if (ret)
		auo_lvds_guard_release(&auo->guard);

	return ret;
}

static int auo_lvds_enable(struct drm_panel *panel)
{
	return auo_lvds_sequence_enable(&to_auo_lvds(panel)->sequence);
}

static int auo_lvds_disable(struct drm_panel *panel)
{
	return auo_lvds_sequence_disable(&to_auo_lvds(panel)->sequence);
}

static int auo_lvds_unprepare(struct drm_panel *panel)
{
	int ret = auo_lvds_sequence_unprepare(&to_auo_lvds(panel)->sequence);

	auo_lvds_guard_release(&to_auo_lvds(panel)->guard);

	return ret;
}

static int auo_lvds_get_modes(struct drm_panel *panel, struct drm_connector *connector)
{
	auo_lvds_guard_add_user(&to_auo_lvds(panel)->guard, connector->dev);

	return auo_lvds_modes_add(&to_auo_lvds(panel)->modes, connector);
}

static enum drm_panel_orientation auo_lvds_get_orientation(struct drm_panel *panel)
{
	/* This is asked as the connector is made: our first sign of a DRM device. */
	auo_lvds_guard_add_user(&to_auo_lvds(panel)->guard, NULL);

	return to_auo_lvds(panel)->node.orientation;
}

static int auo_lvds_get_timings(struct drm_panel *panel, unsigned int num_timings,
				struct display_timing *timings)
{
	if (timings && num_timings)
		auo_lvds_timing_ranges(to_auo_lvds(panel)->model, timings);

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

/* Not .debugfs_init: only some controllers call it, and its files outlive us. */
static int status_show(struct seq_file *m, void *unused)
{
	struct auo_lvds *auo = m->private;
	const char *light;

	seq_printf(m, "model: %s\nidentified by: %s\n", auo->model->name, auo->identified_by);
	light = auo_lvds_sequence_show(&auo->sequence, m);
	auo_lvds_ddc_show(&auo->ddc, m);
	seq_printf(m, "light: %s\n", light);
	auo_lvds_modes_show(&auo->modes, m);
	auo_lvds_timeline_show(&auo->timeline, m);

	return 0;
}
DEFINE_SHOW_ATTRIBUTE(status);

/* Settle which model is fitted, and tell the parts that depend on it. */
static int identify(struct auo_lvds *auo, struct device *dev)
{
	const struct auo_lvds_model *named = auo->node.named, *model = NULL;
	char reason[AUO_LVDS_EDID_REASON_SIZE];
	const struct drm_edid *edid = NULL;

	if (auo->node.has_ddc)
		edid = auo_lvds_ddc_read(&auo->ddc, !named, reason, sizeof(reason));
	if (edid)
		model = auo_lvds_edid_model(drm_edid_raw(edid), reason);
	if (!model && !named)
		return dev_err_probe(dev, -EINVAL, "EDID %s\n", reason);

	auo->model = model ?: named;
	auo_lvds_timeline_set_model(&auo->timeline, auo->model);

	if (!auo->node.has_ddc) {
		auo->identified_by = "device tree";
	} else if (!model) {
		auo->identified_by = "device tree, as the EDID was of no use";
		dev_warn(dev, "EDID %s; assuming a %s\n", reason, named->name);
	} else if (!model->has_leds && auo->node.led_property) {
		return dev_err_probe(dev, -EINVAL,
				     "EDID is of a CCFL %s, but %s is wired for an LED %s\n",
				     model->name, auo->node.led_property,
				     named ? named->name : "model");
	} else if (!named) {
		auo->identified_by = "EDID";
		dev_info(dev, "EDID is of a %s\n", model->name);
	} else if (model != named) {
		auo->identified_by = "EDID, against the device tree";
		dev_warn(dev, "EDID is of a %s, not a %s; driving it as such\n", model->name,
			 named->name);
	} else {
		auo->identified_by = "device tree and EDID";
	}

	auo_lvds_modes_init(&auo->modes, dev, auo->model, model ? edid : NULL,
			    auo->node.bus_format ?: auo->model->bus_format);

	return 0;
}

static int inspect(struct auo_lvds *auo, struct auo_lvds_found *found)
{
	auo_lvds_light_inspect(&auo->light, found);

	return auo_lvds_vdd_inspect(&auo->vdd, found);
}

static int auo_lvds_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct auo_lvds_found found = {};
	struct auo_lvds *auo;
	int ret;

	auo = devm_drm_panel_alloc(dev, struct auo_lvds, panel, &auo_lvds_funcs,
				   DRM_MODE_CONNECTOR_LVDS);
	if (IS_ERR(auo))
		return PTR_ERR(auo);

	platform_set_drvdata(pdev, auo);
	auo_lvds_timeline_init(&auo->timeline, dev_name(dev));
	auo_lvds_sequence_init(&auo->sequence, &auo->timeline, &auo->vdd, &auo->light);

	auo->guard = AUO_LVDS_GUARD(dev);

	/*
	 * All that can defer comes first, and touches no pin. A deferral frees
	 * what was got, and a freed pin may fall: so the GPIOs come late, and
	 * the one that switches VDD last.
	 */
	ret = auo_lvds_node_read(&auo->node, dev) ?:
	      auo_lvds_vdd_get(&auo->vdd, dev, &auo->timeline) ?:
	      auo_lvds_ddc_get(&auo->ddc, dev, &auo->vdd) ?:
	      auo_lvds_light_get(&auo->light, dev, &auo->timeline, auo->node.get_lamp) ?:
	      auo_lvds_vdd_get_switch(&auo->vdd);
	if (ret)
		return ret;

	ret = inspect(auo, &found) ?:
	      devm_add_action_or_reset(dev, auo_lvds_sequence_release, &auo->sequence) ?:
	      auo_lvds_sequence_start(&auo->sequence, auo_lvds_start_from(&found)) ?:
	      identify(auo, dev) ?:
	      auo_lvds_light_register(&auo->light, dev);
	if (ret)
		return ret;

	debugfs_create_file(dev_name(dev), 0444, debugfs_dir, auo, &status_fops);
	drm_panel_add(&auo->panel);

	return 0;
}

static void auo_lvds_remove(struct platform_device *pdev)
{
	struct auo_lvds *auo = platform_get_drvdata(pdev);

	drm_panel_remove(&auo->panel);

	auo_lvds_guard_unbind_users(&auo->guard);

	debugfs_lookup_and_remove(dev_name(&pdev->dev), debugfs_dir);
}

static void auo_lvds_shutdown(struct platform_device *pdev)
{
	auo_lvds_sequence_shut_down(to_sequence(&pdev->dev));
}

static int auo_lvds_suspend(struct device *dev)
{
	return auo_lvds_sequence_suspend(to_sequence(dev));
}

static int auo_lvds_resume(struct device *dev)
{
	return auo_lvds_sequence_resume(to_sequence(dev));
}

/* Early, because a controller that is not linked to us may be restored first. */
static int auo_lvds_restore_early(struct device *dev)
{
	struct auo_lvds *auo = dev_get_drvdata(dev);

	auo_lvds_timeline_restart(&auo->timeline);

	return 0;
}

static int auo_lvds_restore(struct device *dev)
{
	struct auo_lvds_found found = { .restored = true };
	struct auo_lvds *auo = dev_get_drvdata(dev);

	/* A VDD that cannot be read counts as down. */
	inspect(auo, &found);
	auo_lvds_sequence_restore(&auo->sequence, auo_lvds_start_from(&found));

	return 0;
}

static const struct dev_pm_ops auo_lvds_pm_ops = {
	.suspend = auo_lvds_suspend,
	.resume = auo_lvds_resume,
	.freeze = auo_lvds_suspend,
	.thaw = auo_lvds_resume,
	.poweroff = auo_lvds_suspend,
	.restore_early = auo_lvds_restore_early,
	.restore = auo_lvds_restore,
};

static struct platform_driver auo_lvds_driver = {
	.probe = auo_lvds_probe,
	.remove = auo_lvds_remove,
	.shutdown = auo_lvds_shutdown,
	.driver = {
		.name = DRIVER_NAME,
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

	debugfs_dir = debugfs_create_dir(DRIVER_NAME, NULL);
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
