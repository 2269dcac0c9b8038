/* SPDX-License-Identifier: GPL-2.0-only */
/* For kernels without this header. Only those with KUnit need the symbols. */

#ifndef AUO_LVDS_COMPAT_VISIBILITY_H
#define AUO_LVDS_COMPAT_VISIBILITY_H

#if IS_ENABLED(CONFIG_KUNIT)
#define VISIBLE_IF_KUNIT
#define EXPORT_SYMBOL_IF_KUNIT EXPORT_SYMBOL_GPL
#else
#define VISIBLE_IF_KUNIT static
#define COMPAT_NO_EXPORT(...)
#define EXPORT_SYMBOL_IF_KUNIT COMPAT_NO_EXPORT
#endif

#endif
