// SPDX-License-Identifier: GPL-2.0-only

#include <linux/device.h>
#include <linux/export.h>
#include <linux/i2c.h>
#include <linux/of.h>
#include <linux/string.h>

#include <kunit/visibility.h>

#include "edid.h"

/* The part of VDD's time without video that is kept for switching it off again. */
#define AUO_LVDS_DDC_SWITCH_OFF_US	5000
/* One read at 100 kHz. */
#define AUO_LVDS_DDC_TRANSFER_US	12000
#define AUO_LVDS_DDC_PAUSE_US		2000
#define AUO_LVDS_DDC_TRIES		4
#define AUO_LVDS_DDC_POWER_UPS		3

/* A descriptor's text, which has no NUL; and the name at the end of Dell's. */
#define AUO_LVDS_EDID_TEXT_SIZE		13
#define AUO_LVDS_EDID_SHORT_NAME_SIZE	7

/* Not drm_edid_read_ddc(): it hides why it failed, and retries for longer than VDD may be on. */
static void auo_lvds_ddc_work(struct work_struct *work)
{
	struct auo_lvds_ddc *ddc = container_of(work, struct auo_lvds_ddc, work);
	u8 *block = (u8 *)ddc->block;
	u8 offset = 0;
	struct i2c_msg messages[] = {
		{ .addr = DDC_ADDR, .len = 1, .buf = &offset },
		{ .addr = DDC_ADDR, .flags = I2C_M_RD, .len = EDID_LENGTH, .buf = block },
	};
	int ret;

	ret = i2c_transfer(ddc->adapter, messages, ARRAY_SIZE(messages));
	if (ret == ARRAY_SIZE(messages))
		ret = 0;
	else if (ret >= 0)
		ret = -EIO;

	WRITE_ONCE(ddc->result, ret);
	wake_up(&ddc->wait);
}

/* Read the base block. If this gives up at @deadline, ddc->work is still running. */
static int auo_lvds_ddc_transfer(struct auo_lvds_ddc *ddc, ktime_t deadline)
{
	ddc->result = -EINPROGRESS;
	queue_work(system_highpri_wq, &ddc->work);

	if (deadline == KTIME_MAX) {
		flush_work(&ddc->work);
		return ddc->result;
	}

	if (wait_event_hrtimeout(ddc->wait, READ_ONCE(ddc->result) != -EINPROGRESS,
				 ktime_sub(deadline, ktime_get())))
		return -ETIMEDOUT;

	return ddc->result;
}

/* VDD must not stay on for long without video, so the last transfer must end by @deadline. */
static int auo_lvds_ddc_vdd_on(struct auo_lvds_ddc *ddc, ktime_t *good_at, ktime_t *deadline)
{
	int ret;

	ddc->enabled_vdd = !auo_lvds_vdd_is_enabled(ddc->vdd);
	ret = auo_lvds_vdd_on(ddc->vdd, deadline);
	if (ret)
		return ret;

	*good_at = ktime_add_us(auo_lvds_last_stamp(ddc->timeline, AUO_LVDS_VDD_ON),
				auo_lvds_limits(ddc->timeline, AUO_LVDS_VDD_TO_VIDEO)->ramp_us);
	if (*deadline != KTIME_MAX)
		*deadline = ktime_sub_us(*deadline, AUO_LVDS_DDC_SWITCH_OFF_US);

	return 0;
}

static int auo_lvds_ddc_rail_on(struct auo_lvds_ddc *ddc, ktime_t *good_at)
{
	/* No rise time is stated for the EEPROM's supply, so VDD's longest is assumed. */
	u32 ramp_us = auo_lvds_limits(ddc->timeline, AUO_LVDS_VDD_TO_VIDEO)->ramp_us;
	ktime_t switched_at;
	int ret;

	ret = auo_lvds_rail_enable(&ddc->rail, ramp_us, &switched_at);
	*good_at = ktime_add_us(switched_at, ramp_us);

	return ret;
}

/* The EEPROM answers from @good_at. The last transfer must end by @deadline, or KTIME_MAX. */
static int auo_lvds_ddc_power_up(struct auo_lvds_ddc *ddc, ktime_t *good_at, ktime_t *deadline)
{
	int ret;

	*deadline = KTIME_MAX;

	if (!auo_lvds_rail_exists(&ddc->rail))
		return auo_lvds_ddc_vdd_on(ddc, good_at, deadline);

	/* A supply that would raise VDD comes on after it, and so within its limits. */
	if (auo_lvds_vdd_comes_with(ddc->vdd, &ddc->rail)) {
		ret = auo_lvds_ddc_vdd_on(ddc, good_at, deadline);
		if (ret)
			return ret;
	}

	return auo_lvds_ddc_rail_on(ddc, good_at);
}

static void auo_lvds_ddc_power_down(struct auo_lvds_ddc *ddc)
{
	auo_lvds_rail_switch(&ddc->rail, false);

	/* A VDD that was kept for the bootloader's video stays on. */
	if (ddc->enabled_vdd && auo_lvds_vdd_is_enabled(ddc->vdd))
		auo_lvds_vdd_off(ddc->vdd);

	/* Only now wait for a transfer that is stuck. */
	flush_work(&ddc->work);
}

static void auo_lvds_edid_explain_error(char *reason, int error)
{
	snprintf(reason, AUO_LVDS_EDID_REASON_SIZE, "cannot be read: %pe", ERR_PTR(error));
}

/* Returns a copy of @block if it is a valid EDID; or NULL, and why in @reason. */
static const struct drm_edid *auo_lvds_edid_validate(struct edid *block, char *reason)
{
	const struct drm_edid *drm_edid;

	if (!memchr_inv(block, 0xff, EDID_LENGTH)) {
		strscpy(reason, "is blank: all 0xff", AUO_LVDS_EDID_REASON_SIZE);
		return NULL;
	}

	/* No extension was read. Move their count into the checksum, so the sum is unchanged. */
	block->checksum += block->extensions;
	block->extensions = 0;

	drm_edid = drm_edid_alloc(block, EDID_LENGTH);
	if (!drm_edid) {
		auo_lvds_edid_explain_error(reason, -ENOMEM);
		return NULL;
	}

	if (drm_edid_valid(drm_edid))
		return drm_edid;

	drm_edid_free(drm_edid);

	/* This helper counts the header's bytes that are right. */
	if (drm_edid_header_is_valid(block) == sizeof(block->header))
		strscpy(reason, "is corrupt: bad checksum or version", AUO_LVDS_EDID_REASON_SIZE);
	else
		strscpy(reason, "is corrupt: bad header", AUO_LVDS_EDID_REASON_SIZE);

	return NULL;
}

/* Try from @start on, for as long as another transfer would end by @deadline. */
static const struct drm_edid *auo_lvds_edid_try(struct auo_lvds_ddc *ddc, ktime_t start,
						ktime_t deadline, char *reason)
{
	const struct drm_edid *drm_edid;
	unsigned int tries;
	s64 took_us;
	int ret;

	for (tries = 0; tries < AUO_LVDS_DDC_TRIES; tries++) {
		auo_lvds_sleep_until(start);

		start = ktime_get();
		ret = auo_lvds_ddc_transfer(ddc, deadline);
		took_us = ktime_us_delta(ktime_get(), start);

		if (ret) {
			auo_lvds_edid_explain_error(reason, ret);
		} else {
			drm_edid = auo_lvds_edid_validate(ddc->block, reason);
			if (drm_edid)
				return drm_edid;
		}

		ddc->had_failure = true;
		if (ret == -ETIMEDOUT)
			break;

		/* A transfer that failed early says nothing of how long a whole one takes. */
		took_us = max_t(s64, took_us, AUO_LVDS_DDC_TRANSFER_US);
		start = ktime_add_us(ktime_get(), AUO_LVDS_DDC_PAUSE_US);
		if (ktime_after(ktime_add_us(start, took_us), deadline))
			break;
	}

	return NULL;
}

static const struct drm_edid *auo_lvds_edid_power_and_read(struct auo_lvds_ddc *ddc, char *reason)
{
	const struct drm_edid *drm_edid = NULL;
	ktime_t good_at, deadline;
	int ret;

	ret = auo_lvds_ddc_power_up(ddc, &good_at, &deadline);
	if (ret) {
		auo_lvds_edid_explain_error(reason, ret);
		ddc->had_failure = true;
	} else {
		drm_edid = auo_lvds_edid_try(ddc, good_at, deadline, reason);
	}
	auo_lvds_ddc_power_down(ddc);

	return drm_edid;
}

static void auo_lvds_edid_free(void *drm_edid)
{
	drm_edid_free(drm_edid);
}

static void auo_lvds_ddc_put_adapter(void *adapter)
{
	i2c_put_adapter(adapter);
}

/*
 * Returns a valid EDID, which is freed on unbind; or NULL, and why in @reason.
 * If the EDID is @required, a failure is worth further power-ups of the EEPROM.
 */
static const struct drm_edid *auo_lvds_edid_read(struct auo_lvds_ddc *ddc, bool required,
						 char *reason)
{
	unsigned int power_ups = required ? AUO_LVDS_DDC_POWER_UPS : 1;
	const struct drm_edid *drm_edid = NULL;
	unsigned int i;
	int ret;

	for (i = 0; i < power_ups && !drm_edid; i++)
		drm_edid = auo_lvds_edid_power_and_read(ddc, reason);

	/* i2c_del_adapter() waits for every reference, so keep none. */
	devm_release_action(ddc->dev, auo_lvds_ddc_put_adapter, ddc->adapter);
	ddc->adapter = NULL;

	if (!drm_edid)
		return NULL;

	if (ddc->had_failure)
		dev_warn(ddc->dev, "EDID %s; a later try worked\n", reason);

	ret = devm_add_action_or_reset(ddc->dev, auo_lvds_edid_free, (void *)drm_edid);
	if (ret) {
		auo_lvds_edid_explain_error(reason, ret);
		return NULL;
	}

	return drm_edid;
}

int auo_lvds_ddc_get(struct auo_lvds_ddc *ddc, struct device *dev,
		     struct auo_lvds_timeline *timeline, struct auo_lvds_vdd *vdd)
{
	struct device_node *bus;
	int ret;

	ddc->dev = dev;
	ddc->timeline = timeline;
	ddc->vdd = vdd;
	INIT_WORK(&ddc->work, auo_lvds_ddc_work);
	init_waitqueue_head(&ddc->wait);

	ret = auo_lvds_rail_get(&ddc->rail, dev, "EDID supply", "edid", true);
	if (ret)
		return ret;

	bus = of_parse_phandle(dev->of_node, "ddc-i2c-bus", 0);
	if (!bus)
		return 0;

	ddc->adapter = of_get_i2c_adapter_by_node(bus);
	of_node_put(bus);
	if (!ddc->adapter)
		return dev_err_probe(dev, -EPROBE_DEFER, "ddc-i2c-bus: expected an I2C adapter\n");

	ret = devm_add_action_or_reset(dev, auo_lvds_ddc_put_adapter, ddc->adapter);
	if (ret)
		return ret;

	ddc->block = devm_kzalloc(dev, EDID_LENGTH, GFP_KERNEL);
	if (!ddc->block)
		return -ENOMEM;

	return 0;
}

/* The text of a descriptor that may name the model, or NULL. */
static const char *auo_lvds_edid_name_text(const struct detailed_timing *descriptor)
{
	const struct detailed_non_pixel *other = &descriptor->data.other_data;
	const char *text = (const char *)other->data.str.str;

	if (descriptor->pixel_clock)
		return NULL;

	if (other->type != EDID_DETAIL_MONITOR_STRING && other->type != EDID_DETAIL_MONITOR_NAME)
		return NULL;

	/* The vendor's three letters have a descriptor of their own. */
	if (text[3] == '\n')
		return NULL;

	return text;
}

static const struct auo_lvds_model *
auo_lvds_edid_match_code(const struct auo_lvds_model * const *models, u16 product_code)
{
	unsigned int i;

	for (; *models; models++)
		for (i = 0; i < AUO_LVDS_MAX_PRODUCT_CODES && (*models)->product_codes[i]; i++)
			if ((*models)->product_codes[i] == product_code)
				return *models;

	return NULL;
}

/* A dot, a space or a control character has to follow @name, or it is a longer one. */
static bool auo_lvds_edid_text_starts_with(const char *text, const char *name)
{
	size_t length = strnlen(name, AUO_LVDS_EDID_TEXT_SIZE);

	if (memcmp(text, name, length))
		return false;

	return length == AUO_LVDS_EDID_TEXT_SIZE || text[length] == '.' || (u8)text[length] <= ' ';
}

/* A text is either like "B173HW01 V4"; or Dell's part number, any byte, and "B173HW1". */
static const struct auo_lvds_model *
auo_lvds_edid_match_name(const struct auo_lvds_model * const *models, const char *text,
			 const struct auo_lvds_model *by_code)
{
	const char *tail = text + AUO_LVDS_EDID_TEXT_SIZE - AUO_LVDS_EDID_SHORT_NAME_SIZE;

	/* A name that was simply cut off fits several models, so the product code decides. */
	if (by_code && !strncmp(tail, by_code->name, AUO_LVDS_EDID_SHORT_NAME_SIZE))
		return by_code;

	for (; *models; models++) {
		const struct auo_lvds_model *model = *models;

		if (auo_lvds_edid_text_starts_with(text, model->name))
			return model;

		if (model->short_name &&
		    !strncmp(tail, model->short_name, AUO_LVDS_EDID_SHORT_NAME_SIZE))
			return model;
	}

	return NULL;
}

/* The first descriptor is the native timing. */
static bool auo_lvds_edid_has_size_of(const struct edid *edid, const struct auo_lvds_model *model)
{
	const struct detailed_pixel_timing *timing = &edid->detailed_timings[0].data.pixel_data;

	return edid->detailed_timings[0].pixel_clock &&
	       model->hactive == ((timing->hactive_hblank_hi & 0xf0) << 4 | timing->hactive_lo) &&
	       model->vactive == ((timing->vactive_vblank_hi & 0xf0) << 4 | timing->vactive_lo);
}

/*
 * The name decides, because revisions get new product codes and eDP panels reuse
 * old ones. The product code alone serves only for a unit that has no name.
 */
static const struct auo_lvds_model *
auo_lvds_edid_match(const struct auo_lvds_model * const *models, const struct edid *edid,
		    const char *vendor, u16 product_code)
{
	const struct auo_lvds_model *by_code = auo_lvds_edid_match_code(models, product_code);
	const struct auo_lvds_model *model = by_code;
	unsigned int i;

	/* Such a model has no family. */
	if (!models[0]->edid_vendor)
		return auo_lvds_edid_has_size_of(edid, models[0]) ? models[0] : NULL;

	for (i = 0; i < ARRAY_SIZE(edid->detailed_timings); i++) {
		const char *text = auo_lvds_edid_name_text(&edid->detailed_timings[i]);

		if (!text)
			continue;

		model = auo_lvds_edid_match_name(models, text, by_code);
		if (model)
			break;
	}

	return model && !strcmp(vendor, model->edid_vendor) ? model : NULL;
}

/* Point @name at the first name, for a message. Returns its length, which is 0 if there is none. */
static int auo_lvds_edid_first_name(const struct edid *edid, const char **name)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(edid->detailed_timings); i++) {
		const char *text = auo_lvds_edid_name_text(&edid->detailed_timings[i]);
		const char *end;

		if (!text)
			continue;

		*name = text;
		end = memchr(text, '\n', AUO_LVDS_EDID_TEXT_SIZE);

		return end ? end - text : AUO_LVDS_EDID_TEXT_SIZE;
	}

	*name = "";

	return 0;
}

/* Returns which of @models a valid EDID is of; or NULL, and what it is instead in @reason. */
VISIBLE_IF_KUNIT
const struct auo_lvds_model *auo_lvds_edid_find_model(const struct drm_edid *drm_edid,
						      const struct auo_lvds_model * const *models,
						      char *reason)
{
	/*
	 * For the name and the interface there is no helper. drm_edid_match()
	 * takes only a whole name, along with a product code that is known.
	 */
	const struct edid *raw = drm_edid_raw(drm_edid);
	const struct auo_lvds_model *model;
	bool other_interface;
	const char *name;
	u16 product_code;
	int name_length;
	char vendor[4];

	drm_edid_decode_panel_id(drm_edid_get_panel_id(drm_edid), vendor, &product_code);

	/* EDID 1.4 has a code for DisplayPort and others, but none for LVDS. */
	other_interface = raw->revision >= 4 && (raw->input & DRM_EDID_DIGITAL_TYPE_MASK);

	model = auo_lvds_edid_match(models, raw, vendor, product_code);
	if (model && !other_interface)
		return model;

	name_length = auo_lvds_edid_first_name(raw, &name);
	snprintf(reason, AUO_LVDS_EDID_REASON_SIZE,
		 "is of an unknown panel, %s 0x%04x \"%*pEhp\"%s", vendor, product_code,
		 name_length, name, other_interface ? ", not LVDS" : "");

	return NULL;
}
EXPORT_SYMBOL_IF_KUNIT(auo_lvds_edid_find_model);

/* Hold the model that the EDID names against the node. */
static int auo_lvds_check_fitted_model(struct device *dev, const struct auo_lvds_node *node,
				       const struct auo_lvds_model *fitted)
{
	const struct auo_lvds_model *named = node->model;

	if (node->led_property && !auo_lvds_has_leds(fitted))
		return dev_err_probe(dev, -EINVAL,
				     "EDID is of a CCFL %s, but %s is wired for an LED %s\n",
				     fitted->name, node->led_property,
				     named ? named->name : "model");

	if (!named)
		dev_info(dev, "EDID is of a %s\n", fitted->name);
	else if (fitted != named)
		dev_warn(dev, "EDID is of a %s, not a %s; driving it as such\n", fitted->name,
			 named->name);

	return 0;
}

int auo_lvds_edid_identify(struct auo_lvds_ddc *ddc, const struct auo_lvds_node *node,
			   const struct auo_lvds_model **model, const struct drm_edid **own_edid)
{
	const struct auo_lvds_model *fitted = NULL;
	char reason[AUO_LVDS_EDID_REASON_SIZE];
	const struct drm_edid *drm_edid;

	*model = node->model;
	*own_edid = NULL;
	if (!node->has_ddc)
		return 0;

	drm_edid = auo_lvds_edid_read(ddc, !node->model, reason);
	if (drm_edid)
		fitted = auo_lvds_edid_find_model(drm_edid, node->candidates, reason);

	if (fitted) {
		*model = fitted;
		*own_edid = drm_edid;
		return auo_lvds_check_fitted_model(ddc->dev, node, fitted);
	}

	if (!node->model)
		return dev_err_probe(ddc->dev, -EINVAL, "EDID %s\n", reason);

	dev_warn(ddc->dev, "EDID %s; assuming a %s\n", reason, node->model->name);

	return 0;
}
