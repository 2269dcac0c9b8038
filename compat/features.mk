# SPDX-License-Identifier: GPL-2.0-only
# What this kernel has, found in its headers: stable kernels backport API, so a
# version says little. Sets compat-flags.

# $(call have,MACRO,pattern,header)
have = $(shell grep -qsE -- '$(2)' $(srctree)/include/$(3) && echo -DHAVE_$(1))

compat-flags := \
	$(call have,DRM_EDID,drm_edid_connector_update,drm/drm_edid.h) \
	$(call have,DRM_EDID_VALID,drm_edid_valid,drm/drm_edid.h) \
	$(call have,DRM_EDID_ADD_MODES,drm_edid_connector_add_modes,drm/drm_edid.h) \
	$(call have,DRM_EDID_PANEL_ID,drm_edid_get_panel_id.const struct drm_edid,drm/drm_edid.h) \
	$(call have,DRM_OF_ORIENTATION,drm_of_get_panel_orientation,drm/drm_of.h) \
	$(call have,DRM_BRIDGE_PUT,drm_bridge_put,drm/drm_bridge.h) \
	$(call have,DRM_FIND_AND_GET_BRIDGE,of_drm_find_and_get_bridge,drm/drm_bridge.h) \
	$(call have,BRIDGE_HOOK_OLD_STATE,drm_bridge_state \*old_bridge_state,drm/drm_bridge.h) \
	$(call have,BRIDGE_CREATE_STATE,atomic_create_state,drm/drm_bridge.h) \
	$(call have,BRIDGE_ATTACH_ENCODER,\*attach.*struct drm_encoder,drm/drm_bridge.h) \
	$(call have,BRIDGE_DEVM_ADD,devm_drm_bridge_add,drm/drm_bridge.h) \
	$(call have,DRM_PANEL_PUT,drm_panel_put,drm/drm_panel.h) \
	$(call have,DRM_PANEL_FOLLOWER,drm_panel_add_follower,drm/drm_panel.h) \
	$(call have,DRM_ATOMIC_COMMIT,struct drm_atomic_commit,drm/drm_atomic.h) \
	$(call have,DRM_DRIVER_DATE,char \*date;,drm/drm_drv.h) \
	$(call have,DRM_CLIENT_SETUP,drm_client_setup,drm/clients/drm_client_setup.h) \
	$(call have,DRM_FBDEV_SHMEM_SETUP,drm_fbdev_shmem_setup,drm/drm_fbdev_shmem.h) \
	$(call have,DRM_FBDEV_GENERIC_H,drm_fbdev_generic_setup,drm/drm_fbdev_generic.h) \
	$(call have,GPIO_SET_VOID,void\s+.\*set\>,linux/gpio/driver.h) \
	$(call have,PLATFORM_REMOVE_INT,int .\*remove\>,linux/platform_device.h) \
	$(call have,PLATFORM_REMOVE_NEW,remove_new,linux/platform_device.h) \
	$(call have,PWM_APPLY_MIGHT_SLEEP,pwm_apply_might_sleep,linux/pwm.h) \
	$(call have,PWM_GET_STATE_HW,pwm_get_state_hw,linux/pwm.h) \
	$(call have,OF_REGULATOR_GET,devm_of_regulator_get_optional,linux/regulator/consumer.h) \
	$(call have,PWMCHIP_ALLOC,devm_pwmchip_alloc,linux/pwm.h) \
	$(call have,OF_CREATE_NODE,of_changeset_create_node,linux/of.h) \
	$(call have,SYSCON_REGISTER,of_syscon_register_regmap,linux/mfd/syscon.h) \
	$(call have,HRTIMER_SETUP,void hrtimer_setup\>,linux/hrtimer.h) \
	$(call have,KUNIT_ACTIONS,kunit_add_action_or_reset,kunit/resource.h) \
	$(call have,KUNIT_GENERATOR_TEST,generate_params..struct kunit,kunit/test.h) \
	$(call have,KUNIT_DEVICE,kunit_device_register,kunit/device.h) \
	$(call have,BARE_NAMESPACES,import_ns..__stringify,linux/module.h) \
	$(call have,OF_PROPERTY_PRESENT,of_property_present,linux/of.h) \
	$(call have,FWNODE_SET_FLAG,fwnode_set_flag,linux/fwnode.h) \
	$(call have,PWM_USAGE_POWER,usage_power,linux/pwm.h) \
	$(call have,PWM_GET_STATE_VOID,void .\*get_state,linux/pwm.h) \
	$(call have,CUSTOM_SLICE,custom_slice,linux/sched.h) \
	$(call have,I2C_PROBE_ID,\*probe..struct i2c_client .client. const,linux/i2c.h) \
	$(call have,SYSTEM_DFL_WQ,system_dfl_wq,linux/workqueue.h) \
	$(call have,SYS_OFF,register_sys_off_handler,linux/reboot.h)

ifneq ($(wildcard $(srctree)/include/linux/kernel.h),)
ifeq ($(filter -DHAVE_PWM_USAGE_POWER,$(compat-flags)),)
$(error Linux $(KERNELRELEASE) is too old: panel-auo-lvds takes a current 5.15.y, and 6.1.46 or later)
endif
endif

# A lock guard is a declaration among statements.
compat-flags += -Wno-declaration-after-statement

# Stand-ins for headers that older kernels lack; searched after the kernel's own.
compat-flags += -I$(dir $(lastword $(MAKEFILE_LIST)))include
