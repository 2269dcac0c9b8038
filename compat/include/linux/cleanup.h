/* SPDX-License-Identifier: GPL-2.0-only */
/* guard(mutex), the one part that the driver uses, for kernels without this header. */

#ifndef AUO_LVDS_COMPAT_CLEANUP_H
#define AUO_LVDS_COMPAT_CLEANUP_H

#include <linux/mutex.h>

static inline struct mutex *compat_take_mutex(struct mutex *lock)
{
	mutex_lock(lock);

	return lock;
}

static inline void compat_give_back(struct mutex **lock)
{
	mutex_unlock(*lock);
}

#define __compat_guarded __attribute__((__cleanup__(compat_give_back)))
#define guard(kind) struct mutex *__UNIQUE_ID(held) __compat_guarded = compat_take_##kind

#endif
