// Runs a compiled Stan program, as CmdStan's main does. Points are lines of unconstrained values.
//   MODEL dimension DATA
//   MODEL gradient DATA POINTS       the log density and its gradient at each point
//   MODEL time DATA POINTS SECONDS   nanoseconds for each gradient
//   MODEL sample DATA CHAIN CSV      Stan's defaults; prints the number of gradients
//   MODEL typical DATA               points from a short run
#include <chrono>
#include <fstream>
#include <iomanip>
#include <iostream>
#include <stan/callbacks/stream_writer.hpp>
#include <stan/io/empty_var_context.hpp>
#include <stan/io/json/json_data.hpp>
#include <stan/model/gradient.hpp>
#include <stan/model/model_base.hpp>
#include <stan/services/sample/hmc_nuts_diag_e_adapt.hpp>

using stan::callbacks::writer;
using stan::model::model_base;

model_base& new_model(stan::io::var_context&, unsigned int, std::ostream*);

namespace {

constexpr int kLeapfrogColumn = 4;
constexpr int kStatistics = 7;

// Counts the gradients of every iteration, and writes the draws that follow warm-up.
struct CountingWriter : stan::callbacks::stream_writer {
  CountingWriter(std::ostream& out, int warmup) : stream_writer(out, "# "), warmup(warmup) {}
  using stream_writer::operator();
  void operator()(const std::vector<double>& row) override {
    gradients += row[kLeapfrogColumn];
    if (warmup-- <= 0) stream_writer::operator()(row);
  }
  int warmup;
  long gradients = 0;
};

struct PointWriter : writer {
  explicit PointWriter(size_t dimension) : dimension(dimension) {}
  using writer::operator();
  void operator()(const std::vector<double>& row) override {
    for (size_t i = 0; i < dimension; i++) std::cout << row[kStatistics + i] << ' ';
    std::cout << '\n';
  }
  size_t dimension;
};

int sample(model_base& model, int chain, int warmup, int draws, bool save_warmup, writer& samples,
           writer& diagnostics) {
  stan::io::empty_var_context inits;
  stan::callbacks::interrupt interrupt;
  stan::callbacks::logger logger;
  writer none;
  return stan::services::sample::hmc_nuts_diag_e_adapt(
      model, inits, 1, chain, 2, warmup, draws, 1, save_warmup, 0, 1, 0, 10, 0.8, 0.05, 0.75, 10,
      75, 50, 25, interrupt, logger, none, samples, diagnostics);
}

std::vector<Eigen::VectorXd> read_points(const char* path, size_t dimension) {
  std::ifstream in(path);
  std::vector<Eigen::VectorXd> points;
  while (in >> std::ws, in.good()) {
    points.emplace_back(dimension);
    for (size_t i = 0; i < dimension; i++) in >> points.back()[i];
  }
  return points;
}

double evaluate(const model_base& model, const Eigen::VectorXd& point, Eigen::VectorXd& gradient) {
  double log_density;
  try {
    stan::model::gradient(model, point, log_density, gradient);
    return log_density;
  } catch (const std::domain_error&) {
    return -INFINITY;
  }
}

}  // namespace

int main(int, char** arguments) {
  std::string mode = arguments[1];
  std::ifstream file(arguments[2]);
  stan::json::json_data data(file);
  model_base& model = new_model(data, 1, &std::cerr);
  size_t dimension = model.num_params_r();
  Eigen::VectorXd gradient(dimension);
  writer none;
  std::cout << std::setprecision(17);
  if (mode == "dimension") {
    std::cout << dimension << '\n';
  } else if (mode == "gradient") {
    for (const auto& point : read_points(arguments[3], dimension)) {
      std::cout << evaluate(model, point, gradient);
      for (double slope : gradient) std::cout << ' ' << slope;
      std::cout << '\n';
    }
  } else if (mode == "time") {
    auto points = read_points(arguments[3], dimension);
    auto start = std::chrono::steady_clock::now();
    double seconds = 0;
    long count = 0;
    for (; seconds < std::stod(arguments[4]); count += points.size()) {
      for (const auto& point : points) evaluate(model, point, gradient);
      seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    }
    std::cout << 1e9 * seconds / count << '\n';
  } else if (mode == "sample") {
    std::ofstream out(arguments[4]);
    out << std::setprecision(9);
    CountingWriter samples(out, 1000);
    int code = sample(model, std::stoi(arguments[3]), 1000, 1000, true, samples, none);
    std::cout << samples.gradients << '\n';
    return code;
  } else {
    PointWriter points(dimension);
    return sample(model, 1, 150, 20, false, none, points);
  }
}
