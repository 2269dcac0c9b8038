/* SPDX-License-Identifier: GPL-2.0-only */
/* All that the extras keep for one panel. The parts that it is made of never see this. */

#ifndef AUO_LVDS_HOOKS_H
#define AUO_LVDS_HOOKS_H

#include "../core.h"
#include "connectors.h"
#include "deferral.h"
#include "gate.h"
#include "guard.h"
#include "output.h"
#include "realtime.h"
#include "running-mode.h"
#include "tap.h"
#include "transmitter.h"

/**
 * struct auo_lvds_extras - what only the out-of-tree module has
 * @transmitter: what is in front of the panel
 * @guard: keeps the panel alive for its users
 * @output: switches VDD for the transmitter
 * @gate: tells @output of a DSI bridge's start
 * @tap: tells @output of other transmitters' starts and stops; or NULL
 * @connectors: lead to the commit, for @deferral and @running_mode
 * @deferral: has the backlight follow that commit
 * @running_mode: what the panel gets
 * @backlight_thread: raises that thread between two steps that have a maximum
 * @measured: for the status file, the last length of each interval; or 0 for none
 * @supplier_errors: for sysfs
 */
struct auo_lvds_extras {
	struct auo_lvds_transmitter transmitter;
	struct auo_lvds_guard guard;
	struct auo_lvds_output output;
	struct auo_lvds_gate gate;
	struct auo_lvds_tap *tap;
	struct auo_lvds_connectors connectors;
	struct auo_lvds_deferral deferral;
	struct auo_lvds_running_mode running_mode;
	struct auo_lvds_realtime backlight_thread;
	atomic64_t measured[AUO_LVDS_NUM_INTERVALS];
	atomic_t supplier_errors;
};

#endif
