emnet_add_folder(studies)
target_link_libraries(emnet_studies PUBLIC emnet_networks PRIVATE TBB::tbb Threads::Threads)
