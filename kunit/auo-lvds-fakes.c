// SPDX-License-Identifier: GPL-2.0-only
/* The panel's suppliers, registered with their real subsystems. */

#include <linux/delay.h>
#include <linux/regulator/driver.h>
#include <linux/regulator/machine.h>

#include "auo-lvds-test.h"

static int drive(struct auo_rig *rig, enum auo_pin pin, bool level)
{
	if ((level ? rig->failing_on : rig->failing_off) & BIT(pin))
		return -EIO;

	auo_pin_set(rig, pin, level);

	return 0;
}

static int rail_enable(struct regulator_dev *rdev)
{
	struct auo_rig *rig = rdev_get_drvdata(rdev);

	if (rig->slow_switch_us)
		fsleep(rig->slow_switch_us);

	return drive(rig, rdev_get_id(rdev), true);
}

static int rail_disable(struct regulator_dev *rdev)
{
	return drive(rdev_get_drvdata(rdev), rdev_get_id(rdev), false);
}

static int rail_is_enabled(struct regulator_dev *rdev)
{
	struct auo_rig *rig = rdev_get_drvdata(rdev);

	return rig->level[rdev_get_id(rdev)];
}

static const struct regulator_ops rail_ops = {
	.enable = rail_enable,
	.disable = rail_disable,
	.is_enabled = rail_is_enabled,
};

static int add_rail(struct auo_rig *rig, enum auo_pin pin)
{
	static const struct regulator_desc descs[AUO_RAILS] = {
		{ .name = "fake-vdd", .id = PIN_VDD, .ops = &rail_ops },
		{ .name = "fake-vled", .id = PIN_VLED, .ops = &rail_ops },
		{ .name = "fake-edid", .id = PIN_EDID, .ops = &rail_ops },
	};
	const struct regulator_init_data init_data = {
		.constraints.valid_ops_mask = REGULATOR_CHANGE_STATUS,
		.constraints.enable_time = rig->ramp_us[pin],
	};
	const struct regulator_config config = {
		.dev = rig->fakes,
		.init_data = &init_data,
		.driver_data = rig,
		.of_node = rig->rail_nodes[pin],
	};

	return PTR_ERR_OR_ZERO(devm_regulator_register(rig->fakes, &descs[pin], &config));
}

static int gpio_get(struct gpio_chip *chip, unsigned int pin)
{
	struct auo_rig *rig = gpiochip_get_data(chip);

	return rig->level[pin];
}

static int gpio_output(struct gpio_chip *chip, unsigned int pin, int level)
{
	return drive(gpiochip_get_data(chip), pin, level);
}

static int gpio_direction(struct gpio_chip *chip, unsigned int pin)
{
	return GPIO_LINE_DIRECTION_OUT;
}

static int add_gpio(struct auo_rig *rig)
{
	rig->gpio = (struct gpio_chip) {
		.label = "fake-gpio",
		.parent = rig->fakes,
		.base = -1,
		.ngpio = AUO_PINS,
		.can_sleep = true,
		.get = gpio_get,
		.direction_output = gpio_output,
		.get_direction = gpio_direction,
	};

	return devm_gpiochip_add_data(rig->fakes, &rig->gpio, rig);
}

/* The pin is "high" while the panel sees anything but a steady low. A stopped PWM rests low. */
static int pwm_apply(struct pwm_chip *chip, struct pwm_device *pwm, const struct pwm_state *state)
{
	struct auo_rig *rig = dev_get_drvdata(pwmchip_parent(chip));
	bool inversed = state->polarity == PWM_POLARITY_INVERSED;
	u64 high = inversed ? state->period - state->duty_cycle : state->duty_cycle;
	int ret;

	if (!state->enabled)
		high = 0;

	ret = drive(rig, PIN_PWM, rig->pwm_inverter ? high < state->period : high > 0);
	if (!ret)
		rig->pwm = *state;

	return ret;
}

static int pwm_read(struct pwm_chip *chip, struct pwm_device *pwm, struct pwm_state *state)
{
	struct auo_rig *rig = dev_get_drvdata(pwmchip_parent(chip));

	*state = rig->pwm;

	return 0;
}

static int add_pwm(struct auo_rig *rig)
{
	static const struct pwm_ops ops = { .apply = pwm_apply, .get_state = pwm_read };
	struct pwm_chip *chip = devm_pwmchip_alloc(rig->fakes, 1, 0);

	if (IS_ERR(chip))
		return PTR_ERR(chip);

	chip->ops = &ops;

	return devm_pwmchip_add(rig->fakes, chip);
}

static int backlight_update(struct backlight_device *backlight)
{
	return drive(bl_get_data(backlight), PIN_LED_EN, backlight_get_brightness(backlight));
}

static int add_backlight(struct auo_rig *rig)
{
	static const struct backlight_ops ops = { .update_status = backlight_update };
	const struct backlight_properties props = {
		.type = BACKLIGHT_RAW,
		.max_brightness = 255,
		.brightness = 100,
		.power = rig->level[PIN_LED_EN] ? BACKLIGHT_POWER_ON : BACKLIGHT_POWER_OFF,
	};

	rig->backlight = devm_backlight_device_register(rig->fakes, "fake-backlight", rig->fakes,
							rig, &ops, &props);

	return PTR_ERR_OR_ZERO(rig->backlight);
}

/* Answers once its supply, or VDD, has had the time to rise. */
static int eeprom_transfer(struct i2c_adapter *adapter, struct i2c_msg *messages, int count)
{
	struct auo_rig *rig = i2c_get_adapdata(adapter);
	enum auo_pin rail = rig->level[PIN_EDID] ? PIN_EDID : PIN_VDD;

	if (!rig->level[rail] || ktime_ms_delta(ktime_get_boottime(), rig->rose[rail]) < 10)
		return -ENXIO;

	if (count != 2 || messages[0].addr != DDC_ADDR || messages[0].len != 1 ||
	    messages[0].buf[0] || !(messages[1].flags & I2C_M_RD) ||
	    messages[1].len != EDID_LENGTH) {
		KUNIT_FAIL(rig->test, "the EEPROM got something other than one plain read");
		return -EIO;
	}
	memcpy(messages[1].buf, rig->eeprom, EDID_LENGTH);

	return count;
}

static u32 eeprom_functionality(struct i2c_adapter *adapter)
{
	return I2C_FUNC_I2C;
}

static int add_i2c(struct auo_rig *rig)
{
	static const struct i2c_algorithm algorithm = {
		.master_xfer = eeprom_transfer,
		.functionality = eeprom_functionality,
	};

	strscpy(rig->i2c.name, "fake-ddc", sizeof(rig->i2c.name));
	rig->i2c.algo = &algorithm;
	rig->i2c.dev.parent = rig->fakes;
	rig->i2c.dev.of_node = rig->fakes->of_node;
	i2c_set_adapdata(&rig->i2c, rig);

	return devm_i2c_add_adapter(rig->fakes, &rig->i2c);
}

void auo_fake_add(struct auo_rig *rig, enum auo_fake fake)
{
	static int (* const add[])(struct auo_rig *) = {
		[FAKE_GPIO] = add_gpio,
		[FAKE_PWM] = add_pwm,
		[FAKE_BACKLIGHT] = add_backlight,
		[FAKE_I2C] = add_i2c,
	};

	KUNIT_ASSERT_EQ(rig->test, add[fake] ? add[fake](rig) : add_rail(rig, (int)fake), 0);
}
