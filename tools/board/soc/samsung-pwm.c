// SPDX-License-Identifier: GPL-2.0-only
/* The kernel's pwm-samsung, with its registers in RAM, and its first pin recorded on each write. */

#include <linux/io.h>
#include <linux/mm.h>

static void watched_writel(u32 value, void __iomem *address);

#undef writel
#define writel watched_writel
#include "pwm-samsung.c"

#include "wires.h"

#define CLOCK_HZ	24000000
#define RUNNING		(TCON_START(0) | TCON_AUTORELOAD(0))

static void watched_writel(u32 value, void __iomem *address)
{
	void __iomem *base = address - offset_in_page(address);
	static bool was_written;
	u64 period, inactive;
	u32 shift;

	/* A bootloader that has raised LED_EN has started the PWM, at half of 5 ms. */
	if (!was_written && vboard_get(WIRE_LED_EN)) {
		writel_relaxed(CLOCK_HZ / 200 - 1, base + REG_TCNTB(0));
		writel_relaxed(CLOCK_HZ / 400 - 1, base + REG_TCMPB(0));
		value |= RUNNING;
	}
	was_written = true;
	writel_relaxed(value, address);

	/* The driver writes the compare value last, and both take effect together. */
	if (address != base + REG_TCON && address != base + REG_TCMPB(0))
		return;

	shift = readl(base + REG_TCFG1) & TCFG1_MUX_MASK;
	period = (u64)(readl(base + REG_TCNTB(0)) + 1) << shift;
	inactive = (u64)(readl(base + REG_TCMPB(0)) + 1) << shift;
	vboard_record("pwm %llu %llu %d 0", period * NSEC_PER_SEC / CLOCK_HZ,
		      (period - inactive) * NSEC_PER_SEC / CLOCK_HZ,
		      (readl(base + REG_TCON) & RUNNING) == RUNNING);
}
