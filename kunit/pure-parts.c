// SPDX-License-Identifier: GPL-2.0-only
/*
 * The driver exports nothing, so a test module brings its own copy of the parts
 * that it calls directly. It must not claim the panels, or the tracepoint.
 */

#include <linux/module.h>

#undef MODULE_DEVICE_TABLE
#define MODULE_DEVICE_TABLE(...)

#define AUO_LVDS_TRACE_H
#define trace_auo_lvds_step(...)

#include "edid.c"
#include "model.c"
#include "start.c"
#include "timeline.c"
#include "timing.c"
