/* SPDX-License-Identifier: GPL-2.0-only */
/* The DSI bridges on the I2C bus. Each answers while WIRE_DSI_EN is high. */

#ifndef VBOARD_CHIPS_H
#define VBOARD_CHIPS_H

#include <linux/types.h>

#include "wires.h"

/**
 * struct vboard_chip - the registers of one bridge
 * @address: on the bus
 * @reset: forget everything
 * @write: take a whole message, which begins with the register's number
 * @read: give the next byte
 */
struct vboard_chip {
	u16 address;
	void (*reset)(void);
	void (*write)(const u8 *bytes, unsigned int length);
	u8 (*read)(void);
};

extern const struct vboard_chip vboard_sn65dsi84, vboard_tc358767, vboard_tc358775, vboard_lt9211;

/* Each of its LVDS channels runs at the DSI clock, which is half a lane's rate, over @divider. */
static inline void vboard_record_divider(unsigned int divider, unsigned int channels)
{
	vboard_record("divider %u %u", divider, channels);
}

/* The DSI host sends no clock, so that a bridge's PLL has nothing to lock to. */
extern bool vboard_no_dsi_clock;

#endif
