// SPDX-License-Identifier: GPL-2.0-only
/* The i.MX8M Mini's LCDIF, the i.MX8M Plus's LCDIF and LDB, and the i.MX6's LDB. */

#include <linux/bits.h>

#include "soc.h"

#define MXSFB_CTRL1		0x10
#define MXSFB_FRAME_DONE	BIT(9)
#define MXSFB_VDCTRL4		0xb0
#define MXSFB_SYNC_SIGNALS_ON	BIT(18)

#define LCDIF_DISP_PARA		0x10
#define LCDIF_DISP_ON		BIT(31)
#define LCDIF_INT_STATUS	0x24
#define LCDIF_VS_BLANK		BIT(2)
#define LCDIF_LAYER_CONTROL	0x214
#define LCDIF_SHADOW_LOAD	BIT(30)

#define IMX6_LDB_CONTROL	0x08
#define IMX8MP_LDB_CONTROL	0x5c
#define IMX8MP_LVDS_CONTROL	0x128
#define LDB_CHANNELS		(BIT(0) | BIT(2))
#define LVDS_CHANNELS		(BIT(0) | BIT(1))

static bool mxsfb_scanning(void __iomem *regs)
{
	return readl(regs + MXSFB_VDCTRL4) & MXSFB_SYNC_SIGNALS_ON;
}

static void mxsfb_end_frame(void __iomem *regs)
{
	writel(readl(regs + MXSFB_CTRL1) | MXSFB_FRAME_DONE, regs + MXSFB_CTRL1);
}

static bool lcdif_scanning(void __iomem *regs)
{
	return readl(regs + LCDIF_DISP_PARA) & LCDIF_DISP_ON;
}

static void lcdif_end_frame(void __iomem *regs)
{
	writel(readl(regs + LCDIF_LAYER_CONTROL) & ~LCDIF_SHADOW_LOAD, regs + LCDIF_LAYER_CONTROL);
	writel(LCDIF_VS_BLANK, regs + LCDIF_INT_STATUS);
}

static void follow_ldb(u32 control, bool powered)
{
	bool sending = powered && control & LDB_CHANNELS;

	if (sending && !vboard_get(WIRE_TX))
		vboard_record("ldb %u", control);
	vboard_set(WIRE_TX, sending);
}

static void imx8mp_written(void __iomem *regs, const u32 *syscon)
{
	follow_ldb(syscon[IMX8MP_LDB_CONTROL / 4], syscon[IMX8MP_LVDS_CONTROL / 4] & LVDS_CHANNELS);
}

static void imx6_written(void __iomem *regs, const u32 *syscon)
{
	follow_ldb(syscon[IMX6_LDB_CONTROL / 4], true);
}

const struct soc_model imx8mm_model = {
	.scanning = mxsfb_scanning,
	.end_frame = mxsfb_end_frame,
};

const struct soc_model imx8mp_model = {
	.scanning = lcdif_scanning,
	.end_frame = lcdif_end_frame,
	.syscon_written = imx8mp_written,
};

const struct soc_model imx6_model = {
	.syscon_written = imx6_written,
};
