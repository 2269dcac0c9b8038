// SPDX-License-Identifier: GPL-2.0-only
/*
 * An LT9211. It measures the picture that comes in, recovers its clock, and
 * sends once its output PLL is started. A register's upper byte is a page.
 */

#include <linux/bits.h>
#include <linux/ktime.h>
#include <linux/module.h>

#include "chips.h"
#include "wires.h"

#define PAGE_SELECT		0xff
#define CHIP_ID			0x8100
#define RECOVERY_RESET		0x810b
#define DUAL_LINK		0x855c
#define TX_PLL_START		0x8713
#define TX_PLL_CALIBRATED	0x871f
#define TX_PLL_LOCKED		0x8720
#define LINE_BYTES		0xd082
#define FORMAT			0xd084
#define FORMAT_RGB888		0x0a
#define LINES			0xd085
#define RECOVERY_STATUS		0xd087
#define RECOVERY_STABLE		BIT(3)

/* No datasheet is public. Upstream's driver says that it takes seconds, and waits for ten. */
static unsigned int lt9211_recovery_ms = 1000;
module_param(lt9211_recovery_ms, uint, 0644);
MODULE_PARM_DESC(lt9211_recovery_ms, "How long the LT9211 takes to recover the pixel clock");

static u8 page, pointer, dual_link;
static ktime_t stable_at;

static void lt9211_reset(void)
{
	page = 0;
	dual_link = 0;
	stable_at = KTIME_MAX;
}

static void lt9211_store(u16 reg, u8 value)
{
	if (reg == RECOVERY_RESET)
		stable_at = ktime_add_ms(ktime_get(), lt9211_recovery_ms);

	if (reg == DUAL_LINK)
		dual_link = value;

	if (reg == TX_PLL_START && value) {
		vboard_record("lt9211 %u", dual_link);
		vboard_set(WIRE_TX, true);
	}
}

static void lt9211_write(const u8 *bytes, unsigned int length)
{
	unsigned int i;

	pointer = bytes[0];
	for (i = 1; i < length; i++, pointer++) {
		if (pointer == PAGE_SELECT)
			page = bytes[i];
		else
			lt9211_store(page << 8 | pointer, bytes[i]);
	}
}

static u8 lt9211_load(u16 reg)
{
	switch (reg) {
	case CHIP_ID:
		return 0x18;
	case CHIP_ID + 1:
		return 0x01;
	case LINE_BYTES:
		return vboard_picture.width * 3 >> 8;
	case LINE_BYTES + 1:
		return vboard_picture.width * 3;
	case FORMAT:
		return FORMAT_RGB888;
	case LINES:
		return vboard_picture.height >> 8;
	case LINES + 1:
		return vboard_picture.height;
	case RECOVERY_STATUS:
		return ktime_before(ktime_get(), stable_at) ? 0 : RECOVERY_STABLE;
	case TX_PLL_CALIBRATED:
	case TX_PLL_LOCKED:
		return vboard_get(WIRE_TX) ? BIT(7) : 0;
	default:
		return 0;
	}
}

static u8 lt9211_read(void)
{
	u8 reg = pointer++;

	return reg == PAGE_SELECT ? page : lt9211_load(page << 8 | reg);
}

const struct vboard_chip vboard_lt9211 = {
	.address = 0x2d,
	.reset = lt9211_reset,
	.write = lt9211_write,
	.read = lt9211_read,
};
