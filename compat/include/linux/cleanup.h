/* SPDX-License-Identifier: GPL-2.0-only */
/* The two guards that the driver uses, for kernels without this header. */

#ifndef AUO_LVDS_COMPAT_CLEANUP_H
#define AUO_LVDS_COMPAT_CLEANUP_H

#include <linux/mutex.h>
#include <linux/rwsem.h>

static inline void *compat_take_mutex(struct mutex *lock)
{
	mutex_lock(lock);

	return lock;
}

static inline void compat_give_mutex(void **lock)
{
	mutex_unlock(*lock);
}

static inline void *compat_take_rwsem_read(struct rw_semaphore *lock)
{
	down_read(lock);

	return lock;
}

static inline void compat_give_rwsem_read(void **lock)
{
	up_read(*lock);
}

#define __compat_guarded(kind) __attribute__((__cleanup__(compat_give_##kind)))
#define guard(kind) void *__UNIQUE_ID(held) __compat_guarded(kind) = compat_take_##kind

#endif
