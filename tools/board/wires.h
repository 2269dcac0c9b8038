/* SPDX-License-Identifier: GPL-2.0-only */
/* The wires, the recorder and the fault injector: what every part of the board stands on. */

#ifndef VBOARD_WIRES_H
#define VBOARD_WIRES_H

#include <linux/mod_devicetable.h>
#include <linux/platform_device.h>

#include "dts/wires.h"

#define VBOARD_MATCH(name) ((const struct of_device_id[]){ { .compatible = "vboard," name }, { } })

bool vboard_get(unsigned int wire);
void vboard_set(unsigned int wire, bool level);
void vboard_on_fall(unsigned int wire, void (*action)(void));
__printf(1, 2) void vboard_record(const char *format, ...);
int vboard_fault(const char *call);
int vboard_wires_init(void);

/* The size of what the stand-in controller scans out, for a bridge that measures it. */
struct vboard_picture {
	u16 width, height;
};

extern struct vboard_picture vboard_picture;
/* Those of the stand-in DSI host, whose arithmetic the stand-in controller does; or 0. */
extern unsigned int vboard_dsi_lanes;
extern struct dentry *vboard_debugfs;

#endif
