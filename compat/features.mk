# SPDX-License-Identifier: GPL-2.0-only
# What this kernel has, found in its headers: stable kernels backport API, so a
# version says little. Sets compat-flags.

# $(call have,MACRO,pattern,header)
have = $(shell grep -qsE -- '$(2)' $(srctree)/include/$(3) && echo -DHAVE_$(1))

compat-flags := \
	$(call have,DRM_EDID,drm_edid_connector_update,drm/drm_edid.h) \
	$(call have,DRM_EDID_VALID,drm_edid_valid,drm/drm_edid.h) \
	$(call have,DRM_EDID_ADD_MODES,drm_edid_connector_add_modes,drm/drm_edid.h) \
	$(call have,DRM_OF_ORIENTATION,drm_of_get_panel_orientation,drm/drm_of.h) \
	$(call have,DRM_BRIDGE_PUT,drm_bridge_put,drm/drm_bridge.h) \
	$(call have,DRM_FIND_AND_GET_BRIDGE,of_drm_find_and_get_bridge,drm/drm_bridge.h) \
	$(call have,DRM_PANEL_PUT,drm_panel_put,drm/drm_panel.h) \
	$(call have,DRM_DRIVER_DATE,char \*date;,drm/drm_drv.h) \
	$(call have,GPIO_SET_VOID,void\s+.\*set\>,linux/gpio/driver.h) \
	$(call have,PLATFORM_REMOVE_INT,int .\*remove\>,linux/platform_device.h) \
	$(call have,PLATFORM_REMOVE_NEW,remove_new,linux/platform_device.h) \
	$(call have,PWM_APPLY_MIGHT_SLEEP,pwm_apply_might_sleep,linux/pwm.h) \
	$(call have,PWMCHIP_ALLOC,devm_pwmchip_alloc,linux/pwm.h) \
	$(call have,OF_CREATE_NODE,of_changeset_create_node,linux/of.h) \
	$(call have,SYSCON_REGISTER,of_syscon_register_regmap,linux/mfd/syscon.h) \
	$(call have,HRTIMER_SETUP,void hrtimer_setup\>,linux/hrtimer.h) \
	$(call have,KUNIT_ACTIONS,kunit_add_action_or_reset,kunit/resource.h) \
	$(call have,KUNIT_GENERATOR_TEST,generate_params..struct kunit,kunit/test.h) \
	$(call have,KUNIT_DEVICE,kunit_device_register,kunit/device.h) \
	$(call have,SCOPED_GUARD,scoped_guard,linux/cleanup.h)

ifneq ($(wildcard $(srctree)/include/linux/kernel.h),)
ifneq ($(words $(filter -DHAVE_DRM_EDID -DHAVE_SCOPED_GUARD,$(compat-flags))),2)
$(error Linux $(KERNELRELEASE) is too old for panel-auo-lvds, which needs drm_edid_connector_update() and scoped_guard(): use a current 6.1.y, or later)
endif
endif

# Stand-ins for headers that older kernels lack; searched after the kernel's own.
compat-flags += -I$(dir $(lastword $(MAKEFILE_LIST)))include
