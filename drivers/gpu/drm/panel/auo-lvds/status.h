/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Hooks for a status file in debugfs. They do something only in the out-of-tree
 * module: a driver in the kernel does not get a debugfs folder of its own.
 */

#ifndef AUO_LVDS_STATUS_H
#define AUO_LVDS_STATUS_H

struct auo_lvds;

#ifdef AUO_LVDS_OUT_OF_TREE
/* Create and remove the module's folder. Like all of debugfs, they never fail the caller. */
void auo_lvds_status_init(void);
void auo_lvds_status_exit(void);

/* Create and remove one panel's file. No reader is left when the removal returns. */
void auo_lvds_status_add(struct auo_lvds *auo);
void auo_lvds_status_remove(struct auo_lvds *auo);
#else
static inline void auo_lvds_status_init(void) {}
static inline void auo_lvds_status_exit(void) {}
static inline void auo_lvds_status_add(struct auo_lvds *auo) {}
static inline void auo_lvds_status_remove(struct auo_lvds *auo) {}
#endif

#endif
