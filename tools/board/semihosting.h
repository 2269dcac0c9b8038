/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The recorder's clock and pen, for kernel and user space alike. Both take one
 * instruction, and work during suspend and shutdown.
 */

#ifndef VBOARD_SEMIHOSTING_H
#define VBOARD_SEMIHOSTING_H

#define SEMIHOSTING_WRITE0 4

/* Nanoseconds since reset, from the counter itself rather than the kernel's clock. */
static inline unsigned long board_time(void)
{
	unsigned long ticks, hz;

	asm volatile("isb; mrs %0, cntvct_el0; mrs %1, cntfrq_el0" : "=r"(ticks), "=r"(hz));

	return ticks * (1000000000 / hz);
}

static inline void host_write(const char *text)
{
	asm volatile("mov x1, %0; mov x0, %1; hlt #0xf000"
		     : : "r"(text), "i"(SEMIHOSTING_WRITE0) : "x0", "x1", "memory");
}

#endif
