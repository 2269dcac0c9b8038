// SPDX-License-Identifier: GPL-2.0-only
/* The kernel's pwm-rcar, with its two registers in RAM, and its pin recorded after each write. */

#include <linux/io.h>
#include <linux/mm.h>

static void watched_writel(u32 value, void __iomem *address);

#undef writel
#define writel watched_writel
#include "pwm-rcar.c"

#include "wires.h"

#define CLOCK_HZ 24000000

static void watched_writel(u32 value, void __iomem *address)
{
	void __iomem *base = address - offset_in_page(address);
	u32 control, counts, shift;
	u64 cycle, phase;

	writel_relaxed(value, address);
	control = readl(base + RCAR_PWMCR);
	counts = readl(base + RCAR_PWMCNT);

	/* New figures are held back until the driver clears this bit. */
	if (control & RCAR_PWMCR_SYNC)
		return;

	shift = 2 * (control >> 16 & 0xf) + !!(control & RCAR_PWMCR_CCMD);
	cycle = (u64)(counts >> 16) << shift;
	phase = (u64)(counts & 0xffff) << shift;
	vboard_record("pwm %llu %llu %d 0", cycle * NSEC_PER_SEC / CLOCK_HZ,
		      phase * NSEC_PER_SEC / CLOCK_HZ, !!(control & RCAR_PWMCR_EN0));
}
