package io.marquee.place.replication;

import java.util.List;
import libsvm.svm;
import libsvm.svm_model;
import libsvm.svm_node;
import libsvm.svm_parameter;
import libsvm.svm_problem;

/** A trained libsvm model. Thread-safe. */
final class Svm {
  static {
    // libsvm would print its progress on standard output, in the midst of a command's JSON.
    svm.svm_set_print_string_function(line -> {});
  }

  private final svm_model model;

  private Svm(List<double[]> rows, double[] labels, svm_parameter parameters) {
    svm_problem problem = new svm_problem();
    problem.l = rows.size();
    problem.x = rows.stream().map(Svm::nodes).toArray(svm_node[][]::new);
    problem.y = labels;
    this.model = svm.svm_train(problem, parameters);
  }

  /** Learns the region that holds all but about {@code outlierShare} of the rows. */
  static Svm oneClass(List<double[]> rows, Kernel kernel, double gamma, double outlierShare) {
    svm_parameter parameters = parameters(svm_parameter.ONE_CLASS, kernel, gamma);
    parameters.nu = outlierShare;
    return new Svm(rows, new double[rows.size()], parameters);
  }

  /** Learns to tell the labels apart; {@code cost} is the price of a row on the wrong side. */
  static Svm multiClass(
      List<double[]> rows, double[] labels, Kernel kernel, double gamma, double cost) {
    svm_parameter parameters = parameters(svm_parameter.C_SVC, kernel, gamma);
    parameters.C = cost;
    return new Svm(rows, labels, parameters);
  }

  int classify(double[] row) {
    return (int) svm.svm_predict(model, nodes(row));
  }

  /** For a one-class model: above zero outside the learned region, and higher further out. */
  double novelty(double[] row) {
    double[] decision = new double[1];
    svm.svm_predict_values(model, nodes(row), decision);
    return -decision[0];
  }

  private static svm_parameter parameters(int type, Kernel kernel, double gamma) {
    svm_parameter parameters = new svm_parameter();
    parameters.svm_type = type;
    parameters.kernel_type =
        switch (kernel) {
          case RBF -> svm_parameter.RBF;
          case LINEAR -> svm_parameter.LINEAR;
          case POLY -> svm_parameter.POLY;
          case SIGMOID -> svm_parameter.SIGMOID;
        };
    parameters.gamma = gamma;
    parameters.degree = 3;
    // Without a constant, a cubic kernel has no terms of lower degree.
    parameters.coef0 = kernel == Kernel.POLY ? 1 : 0;
    parameters.cache_size = 16;
    parameters.eps = 1e-3;
    parameters.shrinking = 1;
    return parameters;
  }

  private static svm_node[] nodes(double[] row) {
    svm_node[] nodes = new svm_node[row.length];
    for (int i = 0; i < row.length; i++) {
      nodes[i] = new svm_node();
      nodes[i].index = i + 1;
      nodes[i].value = row[i];
    }
    return nodes;
  }
}
