# libmd gives the digest of a plug-in. The catalogue's plug-ins include the header as users do.
SOURCE_FLAGS += $(call package_flags,libmd) -Ialgorithms/plugin
ENGINE_LIBS += $(call package_libs,libmd)
