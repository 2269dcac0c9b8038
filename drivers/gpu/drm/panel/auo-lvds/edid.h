/* SPDX-License-Identifier: GPL-2.0-only */
/* Which model an EDID names. A pure function. */

#ifndef AUO_LVDS_EDID_H
#define AUO_LVDS_EDID_H

#include "model.h"

#define AUO_LVDS_EDID_REASON_SIZE 112

struct edid;

const struct auo_lvds_model *auo_lvds_edid_model(const struct edid *edid, char *reason);

#endif
