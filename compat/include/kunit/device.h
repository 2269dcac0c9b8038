/* SPDX-License-Identifier: GPL-2.0-only */
/* Lets the tests include this header where it does not exist; see test-compat.h. */
