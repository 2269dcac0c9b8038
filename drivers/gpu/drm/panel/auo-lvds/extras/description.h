/* SPDX-License-Identifier: GPL-2.0-only */
/* A model whose figures are in its node, which upstream's bindings do not allow. */

#ifndef AUO_LVDS_DESCRIPTION_H
#define AUO_LVDS_DESCRIPTION_H

#include "../model.h"

struct device;

/*
 * Returns the model of a panel-lvds-sequenced node, which is freed on unbind; NULL for
 * another node; or an ERR_PTR(), after it has logged the first mistake.
 */
const struct auo_lvds_model *auo_lvds_description_read(struct device *dev);

#endif
