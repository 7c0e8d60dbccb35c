emnet_add_folder(solver)
target_link_libraries(emnet_solver PUBLIC emnet_base Eigen3::Eigen TBB::tbb PRIVATE SuiteSparse::Cholesky)
