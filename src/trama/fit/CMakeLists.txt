find_package(Eigen3 REQUIRED NO_MODULE GLOBAL)

trama_layer(fit PUBLIC trama::material PRIVATE Eigen3::Eigen)
target_compile_definitions(trama_fit PRIVATE EIGEN_MPL2_ONLY)
