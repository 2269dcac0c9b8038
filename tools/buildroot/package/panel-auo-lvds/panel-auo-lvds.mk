################################################################################
#
# panel-auo-lvds
#
################################################################################

# It builds the checkout that it is a part of.
PANEL_AUO_LVDS_SITE = $(abspath $(BR2_EXTERNAL_PANEL_AUO_LVDS_PATH)/../..)
PANEL_AUO_LVDS_SITE_METHOD = local
PANEL_AUO_LVDS_OVERRIDE_SRCDIR_RSYNC_EXCLUSIONS = \
	--exclude /out --exclude '*.o' --exclude '*.ko' --exclude '.*.cmd'
PANEL_AUO_LVDS_LICENSE = GPL-2.0
PANEL_AUO_LVDS_LICENSE_FILES = COPYING

# The last two select DRM_PANEL, DRM_KMS_HELPER and VIDEOMODE_HELPERS, which cannot be set by hand.
define PANEL_AUO_LVDS_LINUX_CONFIG_FIXUPS
	$(call KCONFIG_ENABLE_OPT,CONFIG_OF)
	$(call KCONFIG_ENABLE_OPT,CONFIG_DRM)
	$(call KCONFIG_ENABLE_OPT,CONFIG_BACKLIGHT_CLASS_DEVICE)
	$(call KCONFIG_ENABLE_OPT,CONFIG_REGULATOR)
	$(call KCONFIG_ENABLE_OPT,CONFIG_REGULATOR_FIXED_VOLTAGE)
	$(call KCONFIG_ENABLE_OPT,CONFIG_GPIOLIB)
	$(call KCONFIG_ENABLE_OPT,CONFIG_PWM)
	$(call KCONFIG_ENABLE_OPT,CONFIG_I2C)
	$(call KCONFIG_ENABLE_OPT,CONFIG_HIGH_RES_TIMERS)
	$(call KCONFIG_ENABLE_OPT,CONFIG_DRM_LVDS_CODEC)
	$(call KCONFIG_ENABLE_OPT,CONFIG_DRM_PANEL_LVDS)
endef

$(eval $(kernel-module))
$(eval $(generic-package))
