/* SPDX-License-Identifier: GPL-2.0-only */

#undef TRACE_SYSTEM
#define TRACE_SYSTEM panel_auo_lvds

#if !defined(AUO_LVDS_TRACE_H) || defined(TRACE_HEADER_MULTI_READ)
#define AUO_LVDS_TRACE_H

#include <linux/tracepoint.h>

TRACE_EVENT(auo_lvds_step,
	    TP_PROTO(const char *device, const char *step),
	    TP_ARGS(device, step),
	    TP_STRUCT__entry(__array(char, device, 32) __array(char, step, 12)),
	    TP_fast_assign(strscpy_pad(__entry->device, device, sizeof(__entry->device));
			   strscpy_pad(__entry->step, step, sizeof(__entry->step));),
	    TP_printk("%s: %s", __entry->device, __entry->step)
);

#endif

#undef TRACE_INCLUDE_PATH
#define TRACE_INCLUDE_PATH .
#define TRACE_INCLUDE_FILE trace
#include <trace/define_trace.h>
