/* SPDX-License-Identifier: GPL-2.0-only */
/* What the KUnit suite and the virtual board need of older kernels, beyond compat.h. */

#ifndef AUO_LVDS_TEST_COMPAT_H
#define AUO_LVDS_TEST_COMPAT_H

#include <linux/gpio/driver.h>
#include <linux/hrtimer.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/slab.h>

#ifdef HAVE_BARE_NAMESPACES
/* Later kernels take a namespace as a string. */
#undef MODULE_IMPORT_NS
#define MODULE_IMPORT_NS(name) MODULE_INFO(import_ns, name)
#endif

#ifndef HAVE_FWNODE_SET_FLAG
#define fwnode_set_flag(fwnode, flag) ((fwnode)->flags |= (flag))
#endif

#ifdef HAVE_I2C_PROBE_ID
#define I2C_PROBE_ARGUMENTS struct i2c_client *client, const struct i2c_device_id *id
#else
#define I2C_PROBE_ARGUMENTS struct i2c_client *client
#endif

#ifdef HAVE_BRIDGE_ATTACH_ENCODER
#define BRIDGE_ATTACH_ARGUMENTS \
	struct drm_bridge *bridge, struct drm_encoder *encoder, enum drm_bridge_attach_flags flags
#else
#define BRIDGE_ATTACH_ARGUMENTS struct drm_bridge *bridge, enum drm_bridge_attach_flags flags
#endif

#ifndef HAVE_SYS_OFF
#include <linux/syscore_ops.h>

struct sys_off_data;
static int (*compat_on_off)(struct sys_off_data *data);

static inline void compat_shut_down(void)
{
	compat_on_off(NULL);
}

/* One handler for every way down, after the devices' hooks. */
static inline void *register_sys_off_handler(int mode, int priority,
					     int (*handler)(struct sys_off_data *data), void *data)
{
	static struct syscore_ops ops = { .shutdown = compat_shut_down };

	if (!compat_on_off)
		register_syscore_ops(&ops);
	compat_on_off = handler;

	return NULL;
}

#define SYS_OFF_MODE_RESTART_PREPARE 0
#define SYS_OFF_MODE_POWER_OFF_PREPARE 0
#define SYS_OFF_PRIO_DEFAULT 0
#endif

#ifdef HAVE_DRM_PANEL_PUT
/*
 * 6.18 counts a panel's references, but its lookup takes none. No header tells
 * the two kinds of lookup apart; a second one does.
 */
static inline struct drm_panel *compat_find_and_get_panel(const struct device_node *np)
{
	struct drm_panel *panel = of_drm_find_panel(np);
	unsigned int references;

	if (IS_ERR(panel))
		return panel;

	references = kref_read(&panel->refcount);
	of_drm_find_panel(np);
	if (kref_read(&panel->refcount) == references)
		return drm_panel_get(panel);

	drm_panel_put(panel);

	return panel;
}

#define of_drm_find_panel compat_find_and_get_panel
#endif

#if defined(HAVE_DRM_CLIENT_SETUP)
#include <drm/clients/drm_client_setup.h>
#include <drm/drm_fbdev_shmem.h>
#elif defined(HAVE_DRM_FBDEV_SHMEM_SETUP)
#include <drm/drm_fbdev_shmem.h>
#define drm_client_setup(drm, ...) drm_fbdev_shmem_setup(drm, 32)
#else
#ifdef HAVE_DRM_FBDEV_GENERIC_H
#include <drm/drm_fbdev_generic.h>
#else
#include <drm/drm_fb_helper.h>
#endif
#define drm_client_setup(drm, ...) drm_fbdev_generic_setup(drm, 32)
#endif

/* What a controller's commit tail is given. */
#ifdef HAVE_DRM_ATOMIC_COMMIT
#define drm_whole_commit drm_atomic_commit
#else
#define drm_whole_commit drm_atomic_state
#endif

#ifndef HAVE_HRTIMER_SETUP
static inline void hrtimer_setup(struct hrtimer *timer,
				 enum hrtimer_restart (*function)(struct hrtimer *timer),
				 clockid_t clock, enum hrtimer_mode mode)
{
	hrtimer_init(timer, clock, mode);
	timer->function = function;
}
#endif

#ifndef HAVE_PWMCHIP_ALLOC
#define pwmchip_parent(chip) ((chip)->dev)

static inline struct pwm_chip *devm_pwmchip_alloc(struct device *dev, unsigned int npwm,
						  size_t size)
{
	struct pwm_chip *chip = devm_kzalloc(dev, sizeof(*chip) + size, GFP_KERNEL);

	if (!chip)
		return ERR_PTR(-ENOMEM);

	chip->dev = dev;
	chip->npwm = npwm;
	chip->of_xlate = of_pwm_xlate_with_flags;
	chip->of_pwm_n_cells = 3;

	return chip;
}
#endif

#if !defined(HAVE_OF_CREATE_NODE) && IS_ENABLED(CONFIG_OF_DYNAMIC)
static inline struct device_node *of_changeset_create_node(struct of_changeset *changes,
							   struct device_node *parent,
							   const char *name)
{
	struct device_node *np = kzalloc(sizeof(*np), GFP_KERNEL);

	if (!np)
		return NULL;

	np->full_name = kstrdup(name, GFP_KERNEL);
	np->parent = parent;
	of_node_set_flag(np, OF_DYNAMIC);
	of_node_set_flag(np, OF_DETACHED);
	/* As of_node_init() would, but its kobject type is not exported. */
	kobject_init(&np->kobj, parent->kobj.ktype);
	fwnode_init(&np->fwnode, &of_fwnode_ops);

	return of_changeset_attach_node(changes, np) ? NULL : np;
}
#endif

#if IS_ENABLED(CONFIG_KUNIT)
#include <kunit/resource.h>

#ifndef KUNIT_ARRAY_PARAM_DESC
#define KUNIT_ARRAY_PARAM_DESC(prefix, array, member...) \
static void prefix##_describe(typeof((array)[0]) row[], char *description) \
{ \
	strscpy(description, row->member, KUNIT_PARAM_DESC_SIZE); \
} \
KUNIT_ARRAY_PARAM(prefix, array, prefix##_describe)
#endif

#ifndef KUNIT_CASE_SLOW
#define KUNIT_CASE_SLOW KUNIT_CASE
#define KUNIT_CASE_PARAM_ATTR(test, generator, ...) KUNIT_CASE_PARAM(test, generator)
#endif

#ifndef HAVE_KUNIT_GENERATOR_TEST
/* The one generator that no macro writes loses its first parameter. */
#define batch_gen_params(...) batch_gen_params(const void *previous, char *description)
#endif

#ifndef HAVE_KUNIT_ACTIONS
struct compat_action {
	void (*action)(void *data);
	void *data;
};

static inline void compat_run_action(struct kunit_resource *resource)
{
	struct compat_action *entry = resource->data;

	entry->action(entry->data);
	kfree(entry);
}

static inline int compat_init_action(struct kunit_resource *resource, void *entry)
{
	resource->data = kmemdup(entry, sizeof(struct compat_action), GFP_KERNEL);

	return resource->data ? 0 : -ENOMEM;
}

static inline int kunit_add_action_or_reset(struct kunit *test, void (*action)(void *), void *data)
{
	struct compat_action entry = { action, data };

	if (kunit_alloc_resource(test, compat_init_action, compat_run_action, GFP_KERNEL, &entry))
		return 0;

	action(data);

	return -ENOMEM;
}
#endif

#ifndef HAVE_KUNIT_DEVICE
static inline void compat_unregister_driver(void *driver)
{
	platform_driver_unregister(driver);
}

static inline void compat_unregister_device(void *data)
{
	struct platform_device *pdev = data;

	/* Unlike a KUnit device, this one puts the node that it was lent. */
	of_node_get(pdev->dev.of_node);
	platform_device_unregister(pdev);
}

/* A device with a driver bound, as a supplier has to be. */
static inline struct device *kunit_device_register(struct kunit *test, const char *name)
{
	struct platform_driver *driver = kunit_kzalloc(test, sizeof(*driver), GFP_KERNEL);
	struct platform_device *pdev;

	if (!driver)
		return ERR_PTR(-ENOMEM);

	driver->driver.name = name;
	/* With no owner: suites run before their module has its place in sysfs. */
	if (__platform_driver_register(driver, NULL) ||
	    kunit_add_action_or_reset(test, compat_unregister_driver, driver))
		return ERR_PTR(-ENOMEM);

	pdev = platform_device_register_simple(name, PLATFORM_DEVID_NONE, NULL, 0);
	if (IS_ERR(pdev) || kunit_add_action_or_reset(test, compat_unregister_device, pdev))
		return ERR_PTR(-ENOMEM);

	return &pdev->dev;
}
#endif
#endif

#endif
