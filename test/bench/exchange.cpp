// A real IGES file to degree 3: reading, converting and writing, on one thread.
#include <unistd.h>

#include <filesystem>
#include <galbe/exchange.hpp>

#include "bench/bench.hpp"

#ifdef HAVE_OCCT
#include <IGESControl_Reader.hxx>
#include <IGESControl_Writer.hxx>
#include <Message.hxx>
#include <Message_Messenger.hxx>
#include <ShapeCustom.hxx>
#include <ShapeCustom_RestrictionParameters.hxx>
#endif

namespace {

constexpr double tolerance = 1e-5;

std::vector<bench::figure> peers([[maybe_unused]] const std::string& from,
                                 [[maybe_unused]] const std::string& to) {
#ifdef HAVE_OCCT
  Message::DefaultMessenger()->ChangePrinters().Clear();
  return {{"OpenCASCADE", 1e3 * bench::seconds([&] {
                            IGESControl_Reader reader;
                            reader.ReadFile(from.c_str());
                            reader.TransferRoots();
                            IGESControl_Writer writer;
                            const bool added = writer.AddShape(ShapeCustom::BSplineRestriction(
                                reader.OneShape(), tolerance, tolerance, 3, 10000, GeomAbs_C1,
                                GeomAbs_C1, true, false, new ShapeCustom_RestrictionParameters));
                            if (!added || !writer.Write(to.c_str()))
                              galbe::fail("OpenCASCADE cannot write ", to);
                          })}};
#else
  return {};
#endif
}

void measure(const std::string& from, const std::string& to) {
  using namespace galbe::io;
  const convert_options options{{{3, tolerance}}};
  converted_file done;
  const double whole = bench::seconds([&] { done = convert(read_document(from), to, options); }, 1);
  const double reading = bench::seconds([&] { bench::keep(read_document(from)); });
  bench::compare("bearing.iges to degree 3 at 1e-5, from file to file (target: under 2000 ms)",
                 "ms", 1e3 * whole, peers(from, to), 1);
  std::printf("  of which reading %.3g ms; %td of %td splines converted, error bound %.3g\n",
              1e3 * reading, done.converted, done.converted + done.unchanged, done.error_bound);
}

}  // namespace

int main() try {
  const std::string from = bench::data_file("iges/bearing.iges");
  if (from.empty()) {
    std::puts("bearing.iges to degree 3: skipped, needs GALBE_TEST_DATA");
    return 0;
  }
  const auto to =
      std::filesystem::temp_directory_path() / galbe::text("galbe-", ::getpid(), ".igs");
  measure(from, to);
  std::filesystem::remove(to);
} catch (const std::exception& cause) {
  std::fprintf(stderr, "%s\n", cause.what());
  return 1;
}
