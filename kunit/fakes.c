// SPDX-License-Identifier: GPL-2.0-only

#include <linux/delay.h>
#include <linux/regulator/driver.h>
#include <linux/regulator/machine.h>

#include "fakes.h"

static int drive(struct auo_fakes *fakes, enum auo_pin pin, bool level)
{
	if ((level ? fakes->failing_on : fakes->failing_off) & BIT(pin))
		return -EIO;

	auo_pin_set(fakes->pins, pin, level);

	return 0;
}

static int rail_enable(struct regulator_dev *rdev)
{
	struct auo_fakes *fakes = rdev_get_drvdata(rdev);

	if (fakes->slow_switch_us)
		fsleep(fakes->slow_switch_us);

	return drive(fakes, rdev_get_id(rdev), true);
}

static int rail_disable(struct regulator_dev *rdev)
{
	return drive(rdev_get_drvdata(rdev), rdev_get_id(rdev), false);
}

static int rail_is_enabled(struct regulator_dev *rdev)
{
	struct auo_fakes *fakes = rdev_get_drvdata(rdev);

	return fakes->pins->level[rdev_get_id(rdev)];
}

static const struct regulator_ops rail_ops = {
	.enable = rail_enable,
	.disable = rail_disable,
	.is_enabled = rail_is_enabled,
};

static int add_rail(struct auo_fakes *fakes, enum auo_pin pin)
{
	static const struct regulator_desc descs[AUO_RAILS] = {
		{ .name = "fake-vdd", .id = PIN_VDD, .ops = &rail_ops },
		{ .name = "fake-vled", .id = PIN_VLED, .ops = &rail_ops },
		{ .name = "fake-edid", .id = PIN_EDID, .ops = &rail_ops },
	};
	const struct regulator_init_data init_data = {
		.constraints.valid_ops_mask = REGULATOR_CHANGE_STATUS,
		.constraints.enable_time = fakes->ramp_us[pin],
	};
	const struct regulator_config config = {
		.dev = fakes->dev,
		.init_data = &init_data,
		.driver_data = fakes,
		.of_node = fakes->rail_nodes[pin],
	};

	return PTR_ERR_OR_ZERO(devm_regulator_register(fakes->dev, &descs[pin], &config));
}

static int gpio_get(struct gpio_chip *chip, unsigned int pin)
{
	struct auo_fakes *fakes = gpiochip_get_data(chip);

	return fakes->gpio_unreadable ? -EIO : fakes->pins->level[pin];
}

static int gpio_output(struct gpio_chip *chip, unsigned int pin, int level)
{
	return drive(gpiochip_get_data(chip), pin, level);
}

static int gpio_direction(struct gpio_chip *chip, unsigned int pin)
{
	return GPIO_LINE_DIRECTION_OUT;
}

static int add_gpio(struct auo_fakes *fakes)
{
	fakes->gpio = (struct gpio_chip) {
		.label = "fake-gpio",
		.parent = fakes->dev,
		.base = -1,
		.ngpio = AUO_PINS,
		.can_sleep = true,
		.get = gpio_get,
		.direction_output = gpio_output,
		.get_direction = gpio_direction,
	};

	return devm_gpiochip_add_data(fakes->dev, &fakes->gpio, fakes);
}

/* The pin is "high" while the panel sees anything but a steady low. */
static int pwm_apply(struct pwm_chip *chip, struct pwm_device *pwm, const struct pwm_state *state)
{
	struct auo_fakes *fakes = dev_get_drvdata(pwmchip_parent(chip));
	bool inversed = state->polarity == PWM_POLARITY_INVERSED;
	u64 high = inversed ? state->period - state->duty_cycle : state->duty_cycle;
	int ret;

	/* As pwm-tiecap, which believes the core. */
	if (fakes->pwm_unreadable && !state->enabled && !pwm_is_enabled(pwm))
		return 0;

	if (!state->enabled)
		high = fakes->pwm_rests_high ? state->period : 0;

	ret = drive(fakes, PIN_PWM, fakes->pwm_inverter ? high < state->period : high > 0);
	if (ret)
		return ret;

	fakes->pwm = *state;
	fakes->pins->pwm_period_us = (u32)state->period / NSEC_PER_USEC;

	return 0;
}

static int pwm_read(struct pwm_chip *chip, struct pwm_device *pwm, struct pwm_state *state)
{
	struct auo_fakes *fakes = dev_get_drvdata(pwmchip_parent(chip));

	*state = fakes->pwm;

	return 0;
}

static int add_pwm(struct auo_fakes *fakes)
{
	static const struct pwm_ops ops = { .apply = pwm_apply, .get_state = pwm_read };
	static const struct pwm_ops unreadable_ops = { .apply = pwm_apply };
	struct pwm_chip *chip;
	int ret;

	if (!devres_open_group(fakes->dev, &fakes->pwm, GFP_KERNEL))
		return -ENOMEM;

	chip = devm_pwmchip_alloc(fakes->dev, 1, 0);
	if (IS_ERR(chip))
		return PTR_ERR(chip);

	chip->ops = fakes->pwm_unreadable ? &unreadable_ops : &ops;
	ret = devm_pwmchip_add(fakes->dev, chip);
	devres_close_group(fakes->dev, &fakes->pwm);

	return ret;
}

/* So that the PWM core forgets, as over a reboot. */
void auo_fake_remove_pwm(struct auo_fakes *fakes)
{
	devres_release_group(fakes->dev, &fakes->pwm);
}

static int backlight_update(struct backlight_device *backlight)
{
	struct auo_fakes *fakes = bl_get_data(backlight);

	fakes->unlocked_updates += !mutex_is_locked(&backlight->ops_lock);

	return drive(fakes, PIN_LED_EN, backlight_get_brightness(backlight));
}

static int add_backlight(struct auo_fakes *fakes)
{
	static const struct backlight_ops ops = { .update_status = backlight_update };
	const struct backlight_properties props = {
		.type = BACKLIGHT_RAW,
		.max_brightness = 255,
		.brightness = 100,
		.power = fakes->pins->level[PIN_LED_EN] ? BACKLIGHT_POWER_ON : BACKLIGHT_POWER_OFF,
	};

	fakes->backlight = devm_backlight_device_register(fakes->dev, "fake-backlight", fakes->dev,
							  fakes, &ops, &props);

	return PTR_ERR_OR_ZERO(fakes->backlight);
}

/* Answers once its supply, or VDD, has had the time to rise. */
static int eeprom_transfer(struct i2c_adapter *adapter, struct i2c_msg *messages, int count)
{
	struct auo_fakes *fakes = i2c_get_adapdata(adapter);
	enum auo_pin rail = fakes->pins->level[PIN_EDID] ? PIN_EDID : PIN_VDD;

	if (++fakes->reads <= fakes->lost_reads || !fakes->pins->level[rail] ||
	    ktime_ms_delta(ktime_get_boottime(), fakes->pins->rose[rail]) < 10)
		return -ENXIO;

	if (count != 2 || messages[0].addr != DDC_ADDR || messages[0].len != 1 ||
	    messages[0].buf[0] || !(messages[1].flags & I2C_M_RD) ||
	    messages[1].len != EDID_LENGTH) {
		KUNIT_FAIL(fakes->pins->test, "the EEPROM got something other than one plain read");
		return -EIO;
	}
	/* As long as it takes at 100 kHz. */
	usleep_range(11800, 11900);
	memcpy(messages[1].buf, fakes->eeprom, EDID_LENGTH);
	messages[1].buf[EDID_LENGTH / 2] ^= fakes->reads <= fakes->garbled_reads;

	return count;
}

static u32 eeprom_functionality(struct i2c_adapter *adapter)
{
	return I2C_FUNC_I2C;
}

static int add_i2c(struct auo_fakes *fakes)
{
	static const struct i2c_algorithm algorithm = {
		.master_xfer = eeprom_transfer,
		.functionality = eeprom_functionality,
	};

	strscpy(fakes->i2c.name, "fake-ddc", sizeof(fakes->i2c.name));
	fakes->i2c.algo = &algorithm;
	fakes->i2c.dev.parent = fakes->dev;
	fakes->i2c.dev.of_node = fakes->dev->of_node;
	i2c_set_adapdata(&fakes->i2c, fakes);

	return devm_i2c_add_adapter(fakes->dev, &fakes->i2c);
}

int auo_fake_add(struct auo_fakes *fakes, enum auo_fake fake)
{
	static int (* const add[])(struct auo_fakes *) = {
		[FAKE_GPIO] = add_gpio,
		[FAKE_PWM] = add_pwm,
		[FAKE_BACKLIGHT] = add_backlight,
		[FAKE_I2C] = add_i2c,
	};

	return add[fake] ? add[fake](fakes) : add_rail(fakes, (int)fake);
}
