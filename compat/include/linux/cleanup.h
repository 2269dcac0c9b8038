/* SPDX-License-Identifier: GPL-2.0-only */
/* The lock guards that the driver uses, for kernels without this header. */

#ifndef AUO_LVDS_COMPAT_CLEANUP_H
#define AUO_LVDS_COMPAT_CLEANUP_H

#include <linux/mutex.h>
#include <linux/spinlock.h>

struct compat_guard {
	struct mutex *mutex;
	spinlock_t *spinlock;
};

static inline struct compat_guard compat_take_mutex(struct mutex *mutex)
{
	mutex_lock(mutex);

	return (struct compat_guard){ .mutex = mutex };
}

static inline struct compat_guard compat_take_spinlock(spinlock_t *spinlock)
{
	spin_lock(spinlock);

	return (struct compat_guard){ .spinlock = spinlock };
}

static inline void compat_release(struct compat_guard *held)
{
	if (held->mutex)
		mutex_unlock(held->mutex);
	else
		spin_unlock(held->spinlock);
}

#define __compat_guarded __maybe_unused __attribute__((__cleanup__(compat_release)))
#define guard(kind) struct compat_guard __UNIQUE_ID(held) __compat_guarded = compat_take_##kind

#endif
