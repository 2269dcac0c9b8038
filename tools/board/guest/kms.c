// SPDX-License-Identifier: GPL-2.0-only
/* A KMS client that does one thing at a time, which modetest cannot. */

#include <errno.h>
#include <fcntl.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <drm/drm.h>

#include "play.h"

#define MAX_MODES 16
#define MAX_OUTPUTS 2
#define MAX_PROPERTIES 32
#define MODE_CLOSEFB 0xd0
#define DPMS_PROPERTY 2		/* the core makes it second, after EDID */

static struct drm_mode_modeinfo modes[MAX_MODES];
static unsigned int mode_count;
/* The first of each is the panel's. */
static __u32 connectors[MAX_OUTPUTS], crtcs[MAX_OUTPUTS];
static unsigned int output_count;
static __u32 framebuffer;
static int card = -1;

static int call(unsigned long request, void *argument)
{
	return ioctl(card, request, argument) ? -errno : 0;
}

static int open_card(void)
{
	struct drm_mode_create_dumb buffer = { .width = 1920, .height = 1200, .bpp = 32 };
	struct drm_mode_card_res resources = {
		.count_connectors = MAX_OUTPUTS,
		.connector_id_ptr = (uintptr_t)connectors,
		.count_crtcs = MAX_OUTPUTS,
		.crtc_id_ptr = (uintptr_t)crtcs,
	};
	struct drm_mode_fb_cmd fb = { .width = 1920, .height = 1200, .bpp = 32, .depth = 24 };
	int ret;

	if (card >= 0)
		return 0;

	card = open("/dev/dri/card0", O_RDWR | O_CLOEXEC);
	if (card < 0)
		return -errno;

	ret = call(DRM_IOCTL_MODE_GETRESOURCES, &resources);
	if (ret)
		return ret;

	output_count = resources.count_connectors == MAX_OUTPUTS ? MAX_OUTPUTS : 1;

	ret = call(DRM_IOCTL_MODE_CREATE_DUMB, &buffer);
	if (ret)
		return ret;

	fb.handle = buffer.handle;
	fb.pitch = buffer.pitch;
	ret = call(DRM_IOCTL_MODE_ADDFB, &fb);
	framebuffer = fb.fb_id;

	return ret;
}

static int read_modes(void)
{
	struct drm_mode_get_connector probe = {}, list = {
		.count_modes = MAX_MODES,
		.modes_ptr = (uintptr_t)modes,
	};
	int ret;

	mode_count = 0;
	ret = open_card();
	if (ret)
		return ret;

	/* A call that asks for no modes makes the kernel probe the connector. */
	probe.connector_id = connectors[0];
	ret = call(DRM_IOCTL_MODE_GETCONNECTOR, &probe);
	if (ret)
		return ret;

	list.connector_id = connectors[0];
	ret = call(DRM_IOCTL_MODE_GETCONNECTOR, &list);
	if (ret)
		return ret;

	if (list.count_modes <= MAX_MODES)
		mode_count = list.count_modes;

	return 0;
}

int kms_probe(char *unused)
{
	int ret = read_modes();
	unsigned int i;
	char line[128];

	for (i = 0; i < mode_count; i++) {
		const struct drm_mode_modeinfo *m = &modes[i];

		snprintf(line, sizeof(line), "%u %u %u %u %u %u %u %u %u %u", m->clock,
			 m->hdisplay, m->hsync_start, m->hsync_end, m->htotal,
			 m->vdisplay, m->vsync_start, m->vsync_end, m->vtotal,
			 !!(m->type & DRM_MODE_TYPE_PREFERRED));
		record("output", line);
	}

	return ret;
}

static int set_mode(unsigned int output, const struct drm_mode_modeinfo *mode)
{
	struct drm_mode_crtc set = {
		.set_connectors_ptr = (uintptr_t)&connectors[output],
		.count_connectors = 1,
		.crtc_id = crtcs[output],
		.fb_id = framebuffer,
		.mode_valid = 1,
		.mode = *mode,
	};

	return call(DRM_IOCTL_MODE_SETCRTC, &set);
}

/*
 * Lights each output in a commit of its own. The index wraps around, so that a
 * script need not know how many modes there are.
 */
int kms_on(char *index)
{
	int ret = mode_count ? 0 : read_modes();
	unsigned int output;

	if (!ret && !mode_count)
		return -ENOENT;

	for (output = 0; !ret && output < output_count; output++)
		ret = set_mode(output, &modes[atoi(index) % mode_count]);

	return ret;
}

/* Sets a mode that the connector did not list. Nine figures, as xrandr's; then the output. */
int kms_modeline(char *figures)
{
	struct drm_mode_modeinfo m = { .type = DRM_MODE_TYPE_USERDEF };
	int ret = mode_count ? 0 : read_modes();
	unsigned int output = 0;

	if (ret)
		return ret;

	if (sscanf(figures, "%u %hu %hu %hu %hu %hu %hu %hu %hu %u", &m.clock,
		   &m.hdisplay, &m.hsync_start, &m.hsync_end, &m.htotal,
		   &m.vdisplay, &m.vsync_start, &m.vsync_end, &m.vtotal, &output) < 9 ||
	    output >= output_count)
		return -EINVAL;

	return set_mode(output, &m);
}

int kms_off(char *unused)
{
	int ret = open_card();

	if (ret)
		return ret;

	return call(DRM_IOCTL_MODE_SETCRTC, &(struct drm_mode_crtc){ .crtc_id = crtcs[0] });
}

int kms_dpms(char *on)
{
	struct drm_mode_connector_set_property set = {
		.connector_id = connectors[0],
		.prop_id = DPMS_PROPERTY,
		.value = atoi(on) ? DRM_MODE_DPMS_ON : DRM_MODE_DPMS_OFF,
	};

	return call(DRM_IOCTL_MODE_SETPROPERTY, &set);
}

/* Returns 0 if the CRTCs have no such property. */
static __u32 find_crtc_property(const char *name)
{
	__u64 values[MAX_PROPERTIES];
	__u32 ids[MAX_PROPERTIES];
	struct drm_mode_obj_get_properties list = {
		.props_ptr = (uintptr_t)ids,
		.prop_values_ptr = (uintptr_t)values,
		.count_props = MAX_PROPERTIES,
		.obj_id = crtcs[0],
		.obj_type = DRM_MODE_OBJECT_CRTC,
	};
	unsigned int i;

	if (call(DRM_IOCTL_MODE_OBJ_GETPROPERTIES, &list))
		return 0;

	for (i = 0; i < list.count_props && i < MAX_PROPERTIES; i++) {
		struct drm_mode_get_property property = { .prop_id = ids[i] };

		if (!call(DRM_IOCTL_MODE_GETPROPERTY, &property) && !strcmp(property.name, name))
			return ids[i];
	}

	return 0;
}

/*
 * Wakes or blanks every output as weston does: in one non-blocking commit, which
 * a kernel worker runs. Returns when each has reported that it is done.
 */
int kms_commit(char *active)
{
	struct drm_set_client_cap atomic = { .capability = DRM_CLIENT_CAP_ATOMIC, .value = 1 };
	__u32 counts[MAX_OUTPUTS], properties[MAX_OUTPUTS];
	__u64 values[MAX_OUTPUTS];
	struct drm_mode_atomic commit = {
		.flags = DRM_MODE_ATOMIC_NONBLOCK | DRM_MODE_ATOMIC_ALLOW_MODESET |
			 DRM_MODE_PAGE_FLIP_EVENT,
		.count_objs = output_count,
		.objs_ptr = (uintptr_t)crtcs,
		.count_props_ptr = (uintptr_t)counts,
		.props_ptr = (uintptr_t)properties,
		.prop_values_ptr = (uintptr_t)values,
	};
	struct drm_event_vblank event;
	unsigned int output;
	int ret;

	ret = call(DRM_IOCTL_SET_CLIENT_CAP, &atomic);
	if (ret)
		return ret;

	for (output = 0; output < output_count; output++) {
		counts[output] = 1;
		properties[output] = find_crtc_property("ACTIVE");
		values[output] = atoi(active);
	}

	ret = call(DRM_IOCTL_MODE_ATOMIC, &commit);
	for (output = 0; !ret && output < output_count; output++)
		if (read(card, &event, sizeof(event)) < 0)
			ret = -errno;

	return ret;
}

/* Lets the framebuffer outlive us, as Linux 6.8 allows. Debian 12's headers lack the call. */
int kms_leave_picture(char *unused)
{
	__u32 id_and_padding[2] = { framebuffer };

	return call(DRM_IOWR(MODE_CLOSEFB, id_and_padding), id_and_padding);
}

int kms_close(char *unused)
{
	close(card);
	card = -1;
	mode_count = 0;

	return 0;
}
