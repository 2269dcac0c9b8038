// SPDX-License-Identifier: GPL-2.0-only
/* A KMS client that does one thing at a time, which modetest cannot. */

#include <errno.h>
#include <fcntl.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <drm/drm.h>

#include "play.h"

#define MAX_MODES 16
#define DPMS_PROPERTY 2		/* the core makes it second, after EDID */

static struct drm_mode_modeinfo modes[MAX_MODES];
static unsigned int mode_count;
static __u32 connector, crtc, framebuffer;
static int card = -1;

static int call(unsigned long request, void *argument)
{
	return ioctl(card, request, argument) ? -errno : 0;
}

static int open_card(void)
{
	struct drm_mode_create_dumb buffer = { .width = 1920, .height = 1200, .bpp = 32 };
	struct drm_mode_card_res resources = {
		.count_connectors = 1,
		.connector_id_ptr = (uintptr_t)&connector,
		.count_crtcs = 1,
		.crtc_id_ptr = (uintptr_t)&crtc,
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
	probe.connector_id = connector;
	ret = call(DRM_IOCTL_MODE_GETCONNECTOR, &probe);
	if (ret)
		return ret;

	list.connector_id = connector;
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

/* The index wraps around, so that a script need not know how many modes there are. */
int kms_on(char *index)
{
	struct drm_mode_crtc set = {
		.set_connectors_ptr = (uintptr_t)&connector,
		.count_connectors = 1,
		.mode_valid = 1,
	};
	int ret = mode_count ? 0 : read_modes();

	if (ret)
		return ret;
	if (!mode_count)
		return -ENOENT;

	set.crtc_id = crtc;
	set.fb_id = framebuffer;
	set.mode = modes[atoi(index) % mode_count];

	return call(DRM_IOCTL_MODE_SETCRTC, &set);
}

int kms_off(char *unused)
{
	int ret = open_card();

	if (ret)
		return ret;

	return call(DRM_IOCTL_MODE_SETCRTC, &(struct drm_mode_crtc){ .crtc_id = crtc });
}

int kms_dpms(char *on)
{
	struct drm_mode_connector_set_property set = {
		.connector_id = connector,
		.prop_id = DPMS_PROPERTY,
		.value = atoi(on) ? DRM_MODE_DPMS_ON : DRM_MODE_DPMS_OFF,
	};

	return call(DRM_IOCTL_MODE_SETPROPERTY, &set);
}

int kms_close(char *unused)
{
	close(card);
	card = -1;
	mode_count = 0;

	return 0;
}
