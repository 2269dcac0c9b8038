/* SPDX-License-Identifier: GPL-2.0-only */
/* Which timings a model takes. Pure functions. */

#ifndef AUO_LVDS_TIMING_H
#define AUO_LVDS_TIMING_H

#include <video/display_timing.h>
#include <video/videomode.h>

#include "model.h"

#define AUO_LVDS_TIMING_REASON_SIZE 160

u32 auo_lvds_centihertz(const struct videomode *vm);
bool auo_lvds_timing_is_legal(const struct auo_lvds_model *model, const struct videomode *vm,
			      char *reason);
bool auo_lvds_timing_looks_halved(const struct auo_lvds_model *model, const struct videomode *vm);
void auo_lvds_make_porches_even(struct videomode *vm);
struct videomode auo_lvds_built_in_timing(const struct auo_lvds_model *model, unsigned int index);
void auo_lvds_timing_ranges(const struct auo_lvds_model *model, struct display_timing *timing);

#endif
