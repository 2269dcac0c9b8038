// SPDX-License-Identifier: GPL-2.0-only
/* A TC358767 from DSI to parallel RGB. It only tells its name: an encoder behind it sends. */

#include "chips.h"

#define IDREG	0x0500
#define CHIP_ID	0x6603

static u16 pointer;

static void tc358767_reset(void)
{
	pointer = 0;
}

static void tc358767_write(const u8 *bytes, unsigned int length)
{
	if (length >= 2)
		pointer = bytes[0] << 8 | bytes[1];
}

static u8 tc358767_read(void)
{
	u16 byte = pointer++ - IDREG;

	return byte < 2 ? CHIP_ID >> 8 * byte : 0;
}

const struct vboard_chip vboard_tc358767 = {
	.address = 0x68,
	.reset = tc358767_reset,
	.write = tc358767_write,
	.read = tc358767_read,
};
