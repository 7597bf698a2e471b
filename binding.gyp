# The MPI addon. `zcfd_build mpi` builds it with the cluster's compiler wrapper, which knows where MPI is.
{
    "targets": [
        {
            "target_name": "zcfd_mpi",
            "sources": ["native/mpi/addon.cpp"],
            "libraries": ["-ldl"],
            "defines": ["NAPI_VERSION=8", "OMPI_SKIP_MPICXX", "MPICH_SKIP_MPICXX"],
        }
    ]
}
