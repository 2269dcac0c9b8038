/* SPDX-License-Identifier: GPL-2.0-only */
/* The board's wires, which are also its GPIO numbers. */

#define WIRE_VDD	0
#define WIRE_VLED	1
#define WIRE_LED_EN	2
#define WIRE_EDID	3	/* the EEPROM's own supply */
#define WIRE_SWITCH	4	/* a load switch behind VDD */
#define WIRE_DSI_EN	5	/* the DSI bridge is out of reset */
#define WIRE_TX		6	/* the transmitter drives the LVDS pairs */
#define WIRE_STREAM	7	/* the controller feeds the transmitter */
#define WIRE_PIXELS	8	/* a real DSI host passes that on */
#define WIRE_SPARE	9	/* and those after it: for a product's further switches */
#define WIRE_COUNT	24
