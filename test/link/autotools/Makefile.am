bin_PROGRAMS = caller
caller_SOURCES = c89.c
caller_CPPFLAGS = $(GALBE_CFLAGS)
caller_LDADD = $(GALBE_LIBS) -lm
