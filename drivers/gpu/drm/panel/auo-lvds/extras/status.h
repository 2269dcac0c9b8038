/* SPDX-License-Identifier: GPL-2.0-only */
/* A status file in debugfs. A driver in the kernel does not get a folder of its own there. */

#ifndef AUO_LVDS_STATUS_H
#define AUO_LVDS_STATUS_H

#include "../timeline.h"

struct auo_lvds;

/* Create and remove the module's folder. Like all of debugfs, they never fail the caller. */
void auo_lvds_status_init(void);
void auo_lvds_status_exit(void);

/* Create and remove one panel's file. No reader is left when the removal returns. */
void auo_lvds_status_add(struct auo_lvds *auo);
void auo_lvds_status_remove(struct auo_lvds *auo);

/* Notes the length of each interval that @step ends. To be called before it is stamped. */
void auo_lvds_status_measure(struct auo_lvds *auo, enum auo_lvds_step step, ktime_t at);

#endif
