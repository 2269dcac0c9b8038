# SPDX-License-Identifier: GPL-2.0-only
# Kbuild describes the module; this file holds the commands. See "make help".

KDIR ?= /lib/modules/$(shell uname -r)/build
# Debian's own Python: the one that sees the modules that apt installed.
PYTHON ?= /usr/bin/python3

export KERNEL KSRC PANEL BRIDGE CLIENT I2C_KHZ DRIVER OVERLAY DTB SEED STEPS ONLY MIRROR SECURITY_MIRROR KEYRING
export PYTHONDONTWRITEBYTECODE := 1

kbuild = $(MAKE) -C $(KDIR) M=$(CURDIR)
rig = PYTHONPATH=tools $(PYTHON) -m rig
pytest = $(PYTHON) -m pytest tools/tests

# $(call tests,MARKERS): a tier's tests, or those of any tier that ONLY= names.
tests = $(pytest) $(if $(ONLY),-k '$(ONLY)',-m '$(1)')
# $(call packages,TARGETS): with ONLY=, each test installs what else it needs.
packages = tools/install-packages $(if $(ONLY),check,$(1))

.PHONY: modules install clean kdir in-tree demo bench compile dtbs patches lint deb mutants kunit
.PHONY: check test test-all soak test-packaging help

modules: kdir
	$(kbuild) modules

# The module knows its folder's name. "make kernelrelease" does not, in Debian 12's headers.
install: modules
	$(kbuild) modules_install
ifeq ($(INSTALL_MOD_PATH),)
	release=$$(modinfo -F vermagic panel-auo-lvds.ko) && depmod -a "$${release%% *}"
endif

clean:
	rm -rf out
	if [ -f $(KDIR)/Makefile ]; then $(kbuild) clean; fi

kdir:
	@[ -f $(KDIR)/Makefile ] || { echo "There are no kernel headers in $(KDIR):" \
		"install linux-headers-$$(uname -r), or give KDIR=" >&2; exit 1; }

in-tree:
	@$(rig) $@

demo bench compile dtbs patches lint deb mutants kunit:
	@tools/install-packages $@
	@$(rig) $@

check:
	@$(call packages,check)
	@$(if $(ONLY),,$(rig) check)
	@$(call tests,not kernel and not long)

test:
	@$(call packages,test)
	@$(if $(ONLY),,$(rig) check)
	@$(call tests,not long)

test-all:
	@$(call packages,test test-packaging)
	@$(if $(ONLY),,$(MAKE) --no-print-directory lint compile dtbs)
	@SCAN_EVERY_BOOT=1 $(call tests,)

soak:
	@tools/install-packages test
	@$(pytest) -m soak -rP -k '$(ONLY)'

test-packaging:
	@tools/install-packages test-packaging
	@$(pytest) -m packaging -k '$(ONLY)'

help:
	@echo 'make [KDIR=...]      build panel-auo-lvds.ko; also: make install, make clean'
	@echo 'make in-tree KSRC=   put the whole driver into a kernel tree, to build it in'
	@echo 'make demo            light a panel on the virtual board, and judge it'
	@echo '                     [PANEL=b173hw01|my-panel.dtsi] [DRIVER=panel-lvds] [OVERLAY=mine.dtsi] [I2C_KHZ=400]'
	@echo '                     [BRIDGE=sn65dsi83|sn65dsi84|tc358775|lt9211|samsung-dsim|dw-mipi-dsi|imx8mm|imx8mp|imx6|am62]'
	@echo '                     [CLIENT=modetest|console|weston] [DTB=board.dtb, for your own tree]'
	@echo 'make check           all that needs no kernel: the checkers, the manual, the host linters'
	@echo 'make test            that, KUnit and the board [KERNEL=6.1|6.12|newest] [KSRC=tree]'
	@echo 'make test-all        that in every combination, lint, compile, dtbs, soak and test-packaging'
	@echo '                     [ONLY=word] runs the tests with that word in their name, from any tier'
	@echo 'make kunit           the KUnit suites alone'
	@echo 'make soak            every history of calls, and a long random walk [SEED=n] [STEPS=n]'
	@echo 'make mutants         spoil each wait, and the gate, and see a test fail [ONLY=word]'
	@echo 'make bench           time this driver and the generic ones'
	@echo 'make lint            checkpatch, sparse, W=1, kernel-doc, the binding, the host tools'
	@echo 'make compile         compile for three kernels by three architectures'
	@echo 'make dtbs            build the overlays in dts/, apply and validate them'
	@echo 'make deb             build the Debian packages of the driver and of the checkers'
	@echo 'make patches         write the upstream series, and build it'
	@echo 'make test-packaging  test the packages, make install, DKMS, the stock kernel and the series'
