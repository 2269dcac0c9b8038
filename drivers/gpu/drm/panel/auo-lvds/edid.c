// SPDX-License-Identifier: GPL-2.0-only

#include <linux/kernel.h>
#include <linux/string.h>

#include <drm/drm_edid.h>

#include "edid.h"

#define TEXT_SIZE	13
#define SHORT_NAME_SIZE	7

/* The text of a descriptor that may name the model, or NULL. */
static const char *name_text(const struct detailed_timing *descriptor)
{
	const struct detailed_non_pixel *other = &descriptor->data.other_data;
	const char *text = (const char *)other->data.str.str;

	if (descriptor->pixel_clock ||
	    (other->type != EDID_DETAIL_MONITOR_STRING && other->type != EDID_DETAIL_MONITOR_NAME))
		return NULL;

	return memcmp(text, "AUO\n", 4) ? text : NULL;
}

static const struct auo_lvds_model *model_by_product(u16 product)
{
	const struct auo_lvds_model *model;
	unsigned int index, i;

	for (index = 0; (model = auo_lvds_model(index)); index++)
		for (i = 0; i < ARRAY_SIZE(model->products) && model->products[i]; i++)
			if (model->products[i] == product)
				return model;

	return NULL;
}

/* A text is "B173HW01 V4", or Dell's part number, any byte, and "B173HW1". */
static const struct auo_lvds_model *model_by_name(const char *text,
						  const struct auo_lvds_model *by_product)
{
	const char *tail = text + TEXT_SIZE - SHORT_NAME_SIZE;
	const struct auo_lvds_model *model;
	unsigned int index;

	/* A name that was simply cut off fits several models, and the code decides. */
	if (by_product && !memcmp(tail, by_product->name, SHORT_NAME_SIZE))
		return by_product;

	for (index = 0; (model = auo_lvds_model(index)); index++) {
		size_t length = strlen(model->name);

		if ((!memcmp(text, model->name, length) && (u8)text[length] <= ' ') ||
		    !memcmp(tail, model->short_name, SHORT_NAME_SIZE))
			return model;
	}

	return NULL;
}

/*
 * The name decides, because revisions have new product codes and eDP panels
 * reuse old ones. A known code serves only for a unit that has no name.
 * Returns NULL, and says why in @reason, for any other panel.
 */
const struct auo_lvds_model *auo_lvds_edid_model(const struct edid *edid, char *reason)
{
	u32 id = (u32)edid->mfg_id[0] << 24 | edid->mfg_id[1] << 16 | EDID_PRODUCT_ID(edid);
	const struct auo_lvds_model *by_product, *model = NULL;
	const char *name = NULL;
	bool other_interface;
	int length = 0;
	char vendor[4];
	unsigned int i;
	u16 product;

	drm_edid_decode_panel_id(id, vendor, &product);
	by_product = model_by_product(product);

	for (i = 0; !model && i < ARRAY_SIZE(edid->detailed_timings); i++) {
		const char *text = name_text(&edid->detailed_timings[i]);

		if (text) {
			name = name ?: text;
			model = model_by_name(text, by_product);
		}
	}
	if (!name)
		model = by_product;

	/* EDID 1.4 has a code for DisplayPort and others, but none for LVDS. */
	other_interface = edid->revision >= 4 && (edid->input & DRM_EDID_DIGITAL_TYPE_MASK);
	if (model && !strcmp(vendor, "AUO") && !other_interface)
		return model;

	while (name && length < TEXT_SIZE && name[length] != '\n')
		length++;
	snprintf(reason, AUO_LVDS_EDID_REASON_SIZE,
		 "is of an unknown panel, %s 0x%04x \"%*pEhp\"%s", vendor, product,
		 length, name ?: "", other_interface ? ", not LVDS" : "");

	return NULL;
}
