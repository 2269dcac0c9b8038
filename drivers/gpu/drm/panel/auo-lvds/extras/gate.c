// SPDX-License-Identifier: GPL-2.0-only
/*
 * A DSI host and a bridge take longer to start than VDD may be on without video,
 * and DRM calls no hook of the panel's in between. But the bridge comes out of
 * reset silent, and sends only once a register is written. So from prepare its
 * I2C client points at a proxy, which switches VDD on in front of that write:
 *
 *          prepare                     the write    it is sent      enable
 *             :-- host's and bridge's sleeps --:-- held --:            :
 *                                              :__________:____________:___
 *   VDD    ____________________________________/          :            :
 *                                                         :    ________:___
 *   video  ___________________________________________________/
 *
 * Whatever is slow before that write, or in switching VDD, only delays the video.
 */

#include <linux/cleanup.h>
#include <linux/device.h>
#include <linux/gpio/consumer.h>
#include <linux/of.h>
#include <linux/of_graph.h>
#include <linux/pm_runtime.h>

#include "../extras.h"
#include "gate-chips.h"
#include "gate.h"
#include "transmitter.h"

static struct auo_lvds_gate *to_auo_lvds_gate(struct i2c_adapter *proxy)
{
	return container_of(proxy, struct auo_lvds_gate, proxy);
}

static void auo_lvds_gate_give_back(struct auo_lvds_gate *gate)
{
	lockdep_assert_held(&gate->lock);

	if (!gate->bridge)
		return;

	WRITE_ONCE(gate->bridge->adapter, gate->bus);
	put_device(&gate->bridge->dev);
	gate->bridge = NULL;
}

/* Returns when @msg may be sent, or with an error if it would start an unpowered panel. */
static int auo_lvds_gate_admit(struct auo_lvds_gate *gate, const struct i2c_msg *msg)
{
	guard(mutex)(&gate->lock);

	if (!gate->bridge || msg->addr != gate->bridge->addr || (msg->flags & I2C_M_RD) ||
	    !gate->chip->starts_output(msg, &gate->page))
		return 0;

	gate->only_watches = false;

	/* Some drivers go on after a write has failed, so the gate then stays shut. */
	if (!gate->error)
		gate->error = auo_lvds_output_starts(gate->output);
	if (!gate->error)
		auo_lvds_gate_give_back(gate);

	return gate->error;
}

static int auo_lvds_gate_xfer(struct i2c_adapter *proxy, struct i2c_msg *msgs, int num)
{
	struct auo_lvds_gate *gate = to_auo_lvds_gate(proxy);
	int i, ret;

	for (i = 0; i < num; i++) {
		ret = auo_lvds_gate_admit(gate, &msgs[i]);
		if (ret)
			return ret;
	}

	return i2c_transfer(READ_ONCE(gate->bus), msgs, num);
}

/* With I2C_FUNC_NOSTART, regmap would split a write's address from its data. */
static u32 auo_lvds_gate_functionality(struct i2c_adapter *proxy)
{
	return i2c_get_functionality(READ_ONCE(to_auo_lvds_gate(proxy)->bus)) & ~I2C_FUNC_NOSTART;
}

static const struct i2c_algorithm auo_lvds_gate_algorithm = {
	.master_xfer = auo_lvds_gate_xfer,
	.functionality = auo_lvds_gate_functionality,
};

/* The bus is locked only for the real transfer, as VDD's switch may be on it too. */
static void auo_lvds_gate_leave_bus(struct i2c_adapter *proxy, unsigned int flags)
{
}

static int auo_lvds_gate_trylock_bus(struct i2c_adapter *proxy, unsigned int flags)
{
	return true;
}

static const struct i2c_lock_operations auo_lvds_gate_lock_ops = {
	.lock_bus = auo_lvds_gate_leave_bus,
	.trylock_bus = auo_lvds_gate_trylock_bus,
	.unlock_bus = auo_lvds_gate_leave_bus,
};

/* Why the gate cannot serve this board, or NULL. */
static const char *auo_lvds_gate_obstacle(struct auo_lvds_gate *gate, struct i2c_client *bridge)
{
	if (!bridge || !READ_ONCE(bridge->dev.driver) ||
	    !i2c_check_functionality(bridge->adapter, I2C_FUNC_I2C))
		return "the bridge is not driven through plain I2C";

	if (gpiod_count(&bridge->dev, gate->chip->reset_pin) <= 0)
		return "the bridge has no reset pin, and may still be sending";

	if (auo_lvds_has_follower(gate->dev))
		return "a device follows the panel, and needs it by then";

	return NULL;
}

static void auo_lvds_gate_borrow(struct auo_lvds_gate *gate)
{
	struct i2c_client *bridge = of_find_i2c_device_by_node(gate->bridge_node);
	const char *obstacle = auo_lvds_gate_obstacle(gate, bridge);

	lockdep_assert_held(&gate->lock);

	if (obstacle) {
		if (!gate->times_stayed_off++)
			dev_notice(gate->dev, "VDD comes on in prepare, as %s\n", obstacle);
		put_device(bridge ? &bridge->dev : NULL);
		return;
	}

	gate->bridge = bridge;
	gate->page = AUO_LVDS_ANY_PAGE;
	gate->error = 0;
	gate->proxy.nr = bridge->adapter->nr;
	WRITE_ONCE(gate->bus, bridge->adapter);

	/* The bridge's interrupt thread or poll may read the pointer at any time. */
	smp_store_release(&bridge->adapter, &gate->proxy);
}

bool auo_lvds_gate_close(struct auo_lvds_gate *gate)
{
	guard(mutex)(&gate->lock);

	if (gate->chip && !gate->bridge)
		auo_lvds_gate_borrow(gate);

	return gate->bridge && !gate->only_watches;
}

void auo_lvds_gate_cancel(struct auo_lvds_gate *gate)
{
	guard(mutex)(&gate->lock);

	auo_lvds_gate_give_back(gate);
}

/* Video that is late does less harm than video without VDD. */
static void auo_lvds_gate_open(struct auo_lvds_gate *gate)
{
	if (gate->bridge && !gate->error)
		auo_lvds_output_may_run(gate->output);
	auo_lvds_gate_give_back(gate);
}

void auo_lvds_gate_open_early(struct auo_lvds_gate *gate)
{
	guard(mutex)(&gate->lock);

	auo_lvds_gate_open(gate);
}

void auo_lvds_gate_check_start(struct auo_lvds_gate *gate)
{
	bool missed;

	guard(mutex)(&gate->lock);

	missed = gate->bridge && !gate->error && !gate->only_watches;
	auo_lvds_gate_open(gate);
	if (!missed)
		return;

	gate->only_watches = true;
	dev_err(gate->dev,
		"the bridge was not seen to start its output; VDD comes on in prepare until it is\n");
	auo_lvds_supplier_failed(gate->dev);
}

/* The bridge is losing its driver, or has lost it. The next one must find its own adapter. */
static int auo_lvds_gate_notify(struct notifier_block *notifier, unsigned long event, void *dev)
{
	struct auo_lvds_gate *gate = container_of(notifier, struct auo_lvds_gate, notifier);

	if (dev_of_node(dev) == gate->bridge_node &&
	    (event == BUS_NOTIFY_UNBIND_DRIVER || event == BUS_NOTIFY_UNBOUND_DRIVER))
		auo_lvds_gate_open_early(gate);

	return NOTIFY_DONE;
}

void auo_lvds_gate_hold_host(struct auo_lvds_gate *gate)
{
	struct device_node *np;
	struct device *host;

	if (!gate->chip || !gate->chip->is_slow_to_stop || gate->host)
		return;

	np = of_graph_get_remote_node(gate->bridge_node, 0, -1);
	host = np ? get_dev_from_fwnode(of_fwnode_handle(np)) : NULL;
	of_node_put(np);

	if (host && pm_runtime_get_if_in_use(host) > 0)
		gate->host = host;
	else
		put_device(host);
}

void auo_lvds_gate_release_host(struct auo_lvds_gate *gate)
{
	if (!gate->host)
		return;

	pm_runtime_put_sync(gate->host);
	put_device(gate->host);
	gate->host = NULL;
}

static void auo_lvds_gate_put_node(void *np)
{
	of_node_put(np);
}

static void auo_lvds_gate_unregister(void *notifier)
{
	bus_unregister_notifier(&i2c_bus_type, notifier);
}

int auo_lvds_gate_init(struct auo_lvds_gate *gate, struct device *dev,
		       struct auo_lvds_output *output)
{
	int ret;

	gate->dev = dev;
	gate->output = output;
	gate->proxy.algo = &auo_lvds_gate_algorithm;
	gate->proxy.lock_ops = &auo_lvds_gate_lock_ops;
	gate->notifier.notifier_call = auo_lvds_gate_notify;
	mutex_init(&gate->lock);

	gate->bridge_node = of_graph_get_remote_node(dev->of_node, 0, -1);
	gate->chip = auo_lvds_gate_chip_of(gate->bridge_node);
	ret = devm_add_action_or_reset(dev, auo_lvds_gate_put_node, gate->bridge_node);
	if (ret || !gate->chip)
		return ret;

	ret = bus_register_notifier(&i2c_bus_type, &gate->notifier);
	if (ret)
		return ret;

	return devm_add_action_or_reset(dev, auo_lvds_gate_unregister, &gate->notifier);
}
