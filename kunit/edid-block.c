// SPDX-License-Identifier: GPL-2.0-only

#include "edid-block.h"

static u8 *descriptor(u8 *block, unsigned int slot)
{
	return &block[DESCRIPTORS + slot * DESCRIPTOR_SIZE];
}

void auo_set_timing(u8 *block, unsigned int slot, const struct auo_spec *spec, u32 khz,
		    u32 htotal, u32 vtotal, u8 front, u8 sync)
{
	u32 hblank = htotal - spec->width, vblank = vtotal - spec->height;
	const u8 bytes[DESCRIPTOR_SIZE] = {
		khz / 10, khz / 10 >> 8,
		spec->width, hblank, spec->width >> 8 << 4 | hblank >> 8,
		spec->height, vblank, spec->height >> 8 << 4 | vblank >> 8,
		front, sync, 0x31, [17] = 0x1a,
	};

	memcpy(descriptor(block, slot), bytes, sizeof(bytes));
}

static void set_text(u8 *block, unsigned int slot, const char *text)
{
	descriptor(block, slot)[3] = EDID_DETAIL_MONITOR_STRING;
	memcpy(descriptor(block, slot) + 5, text, 13);
}

void auo_set_checksum(u8 *block)
{
	unsigned int i;

	block[EDID_LENGTH - 1] = 0;
	for (i = 0; i < EDID_LENGTH - 1; i++)
		block[EDID_LENGTH - 1] -= block[i];
}

void auo_write_edid(u8 *block, const struct auo_spec *spec, u16 product, const char *text)
{
	static const u8 start[] = {
		0x00, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0x00, 0x06, 0xaf,
		[18] = 1, 4, DIGITAL_6_BIT, 38, 21, 120, 2,
	};

	memset(block, 0, EDID_LENGTH);
	memcpy(block, start, sizeof(start));
	block[PRODUCT] = product;
	block[PRODUCT + 1] = product >> 8;
	auo_set_timing(block, 0, spec, spec->preferred_khz + 100, spec->preferred_htotal,
		       spec->preferred_vtotal, 48, 32);
	if (text) {
		set_text(block, 2, "AUO\n         ");
		set_text(block, 3, text);
	}
	auo_set_checksum(block);
}

void auo_write_own_edid(u8 *block, const struct auo_spec *spec)
{
	char text[14];

	snprintf(text, sizeof(text), "%s V0 \x0a", spec->name);
	auo_write_edid(block, spec, 0x1234, text);
}
