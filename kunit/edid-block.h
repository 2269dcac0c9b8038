/* SPDX-License-Identifier: GPL-2.0-only */
/* EDIDs, built to look like those of real units. */

#ifndef AUO_TEST_EDID_BLOCK_H
#define AUO_TEST_EDID_BLOCK_H

#include <drm/drm_edid.h>

#include "spec.h"

#define DIGITAL_6_BIT	0x90

enum { PRODUCT = 10, INPUT = 20, DESCRIPTORS = 54, DESCRIPTOR_SIZE = 18, EXTENSIONS = 126 };

void auo_set_timing(u8 *block, unsigned int slot, const struct auo_spec *spec, u32 khz,
		    u32 htotal, u32 vtotal, u8 front, u8 sync);
void auo_set_checksum(u8 *block);
void auo_write_edid(u8 *block, const struct auo_spec *spec, u16 product, const char *text);
void auo_write_own_edid(u8 *block, const struct auo_spec *spec);

#endif
