/* The torque of the bearingless motor, from C99.
 *
 *   cc torque.c $(pkg-config --cflags --libs emnet) -o torque
 *   ./torque models/bsrm-paper.yaml */
#include <emnet/emnet.h>
#include <stdio.h>

int main(int argc, char** argv) {
  emnet_model* model = NULL;
  emnet_solver* solver = NULL;
  double torque = 0;
  if (argc != 2) {
    fputs("usage: torque MODEL\n", stderr);
    return 2;
  }

  emnet_status status = emnet_model_from_file(argv[1], &model);
  if (status == EMNET_OK) status = emnet_solver_new(model, NULL, &solver);
  if (status == EMNET_OK) status = emnet_solver_set(solver, "ia", 5);
  for (int theta = 1; theta <= 7 && status == EMNET_OK; theta += 2) {
    status = emnet_solver_set(solver, "theta", theta);
    if (status == EMNET_OK) status = emnet_solver_solve(solver);
    if (status == EMNET_OK) status = emnet_solver_result(solver, "bodies.rotor.torque", &torque);
    if (status == EMNET_OK) printf("theta %d: torque %.6g N m\n", theta, torque);
  }
  if (status != EMNET_OK) fprintf(stderr, "%s\n", emnet_last_error());

  emnet_solver_free(solver);
  emnet_model_free(model);
  return status;
}
