/* SPDX-License-Identifier: GPL-2.0-only */
/* The module parameters of the driver that has bound the panel. */

#ifndef AUO_TEST_PARAMETERS_H
#define AUO_TEST_PARAMETERS_H

#include "../fixture.h"

bool auo_parameter(struct auo_rig *rig, const char *name);

/* Until the case ends. */
void auo_set_parameter(struct auo_rig *rig, const char *name, bool value);

#endif
