/* SPDX-License-Identifier: GPL-2.0-only */
/* What 5.15 lacks besides: struct drm_edid, and what came with it. Part of compat.h. */

#include <linux/media-bus-format.h>
#include <linux/slab.h>

/* An EDID is its bytes. */
#define drm_edid edid
#define drm_edid_raw(bytes) (bytes)
#define drm_edid_alloc(bytes, size) kmemdup(bytes, size, GFP_KERNEL)
#define drm_edid_free kfree
#define drm_edid_header_is_valid(bytes) drm_edid_header_is_valid((const u8 *)(bytes))

static inline int drm_edid_connector_update(struct drm_connector *connector,
					    const struct edid *edid)
{
	int ret = drm_connector_update_edid_property(connector, edid);

	if (ret)
		return ret;

	return drm_add_edid_modes(connector, (struct edid *)edid);
}

static inline void drm_edid_decode_panel_id(u32 id, char *vendor, u16 *product)
{
	sprintf(vendor, "%c%c%c", 'A' - 1 + (id >> 26 & 31), 'A' - 1 + (id >> 21 & 31),
		'A' - 1 + (id >> 16 & 31));
	*product = id;
}

static inline int drm_of_lvds_get_data_mapping(const struct device_node *np)
{
	if (!of_property_match_string(np, "data-mapping", "jeida-18"))
		return MEDIA_BUS_FMT_RGB666_1X7X3_SPWG;

	if (!of_property_match_string(np, "data-mapping", "vesa-24"))
		return MEDIA_BUS_FMT_RGB888_1X7X4_SPWG;

	return of_property_match_string(np, "data-mapping", "jeida-24") ?
	       -EINVAL : MEDIA_BUS_FMT_RGB888_1X7X4_JEIDA;
}

/* The kernel has this, but does not export it. */
static inline bool compat_is_one_of(const struct device_node *np, const char *const *compatibles)
{
	for (; *compatibles; compatibles++)
		if (of_device_is_compatible(np, *compatibles))
			return true;

	return false;
}

#define of_device_compatible_match compat_is_one_of

#define str_on_off(on) ((on) ? "on" : "off")

/* The kernel's table, and at its end a hook that this kernel never calls. */
struct compat_panel_funcs {
	int (*prepare)(struct drm_panel *panel);
	int (*enable)(struct drm_panel *panel);
	int (*disable)(struct drm_panel *panel);
	int (*unprepare)(struct drm_panel *panel);
	int (*get_modes)(struct drm_panel *panel, struct drm_connector *connector);
	int (*get_timings)(struct drm_panel *panel, unsigned int count, struct display_timing *to);
	enum drm_panel_orientation (*get_orientation)(struct drm_panel *panel);
};

static_assert(offsetof(struct compat_panel_funcs, get_orientation) ==
	      sizeof(struct drm_panel_funcs));
#define drm_panel_funcs compat_panel_funcs
