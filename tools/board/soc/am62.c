// SPDX-License-Identifier: GPL-2.0-only
/* The AM62's display subsystem: its first video port, and the two OLDI transmitters. */

#include <linux/bits.h>

#include "soc.h"

#define DSS_SYSSTATUS		0x20
#define DSS_RESETS_DONE		(BIT(0) | BIT(5))
#define DSS_VID_IRQSTATUS	0x58
#define DSS_VP_IRQSTATUS	0x7c
#define DSS_FRAME_DONE		BIT(0)
#define DSS_VSYNC		BIT(1)

#define VP_CONTROL		0xa004
#define VP_ENABLE		BIT(0)
#define VP_GO			BIT(5)
#define VP_OLDI_CONFIG		0xa160
#define OLDI_ENABLE		BIT(0)

#define OLDI_POWER_DOWN		0x100
#define OLDI_TRANSMITTERS	(BIT(0) | BIT(1))

static void dss_reset(void __iomem *regs, u32 *syscon)
{
	syscon[OLDI_POWER_DOWN / 4] = OLDI_TRANSMITTERS;
	writel(DSS_RESETS_DONE, regs + DSS_SYSSTATUS);
}

static bool dss_scanning(void __iomem *regs)
{
	return readl(regs + VP_CONTROL) & VP_ENABLE;
}

static void dss_end_frame(void __iomem *regs)
{
	writel(readl(regs + VP_CONTROL) & ~VP_GO, regs + VP_CONTROL);

	/* The driver clears a status by writing ones, which RAM keeps. */
	writel(0, regs + DSS_VID_IRQSTATUS);
	writel(0, regs + DSS_VID_IRQSTATUS + 4);
	writel(0, regs + DSS_VP_IRQSTATUS + 4);
	writel(dss_scanning(regs) ? DSS_VSYNC : DSS_FRAME_DONE, regs + DSS_VP_IRQSTATUS);
}

static void oldi_written(void __iomem *regs, const u32 *syscon)
{
	u32 down = syscon[OLDI_POWER_DOWN / 4] & OLDI_TRANSMITTERS;
	u32 config = readl(regs + VP_OLDI_CONFIG);
	bool sending = config & OLDI_ENABLE && down != OLDI_TRANSMITTERS;

	if (sending)
		vboard_record("oldi %u %u", config, down);
	vboard_set(WIRE_TX, sending);
}

const struct soc_model am62_model = {
	.reset = dss_reset,
	.scanning = dss_scanning,
	.end_frame = dss_end_frame,
	.syscon_written = oldi_written,
};
