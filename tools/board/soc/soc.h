/* SPDX-License-Identifier: GPL-2.0-only */
/* A display controller as its driver sees it: registers in RAM, a syscon and an interrupt. */

#ifndef VBOARD_SOC_H
#define VBOARD_SOC_H

#include <linux/io.h>

#include "../wires.h"

/**
 * struct soc_model - how one SoC's registers behave
 * @reset: set those that do not start at 0. Optional.
 * @scanning: whether the controller has been started. Without this, its clock decides.
 * @end_frame: do what the hardware does between frames, before the interrupt. Optional.
 * @syscon_written: follow the transmitter, whose registers are there. Only with a syscon.
 */
struct soc_model {
	void (*reset)(void __iomem *regs, u32 *syscon);
	bool (*scanning)(void __iomem *regs);
	void (*end_frame)(void __iomem *regs);
	void (*syscon_written)(void __iomem *regs, const u32 *syscon);
};

extern const struct soc_model imx8mm_model, imx8mp_model, imx6_model, am62_model;

#endif
